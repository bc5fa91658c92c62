#pragma once

#include <string_view>

namespace pottsbp::report {

constexpr std::string_view style_sheet = R"css(
* { box-sizing: border-box; print-color-adjust: exact }
body { margin: 0; background: #f3f5f8; color: #1d2733; overflow-wrap: anywhere;
       font: 15px/1.45 system-ui, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif }
main { max-width: 1128px; margin: auto; padding: 16px 20px 28px; display: grid; gap: 14px;
       grid-template-columns: minmax(0, 1fr) }
.source { margin: 0 2px; color: #566272 }
.source bdi { color: #1d2733; font-weight: 600 }
header, section { background: #fff; border: 1px solid #dfe4ea; border-radius: 8px;
                  padding: 18px 22px; break-inside: avoid }
header { border-left: 6px solid #2fa37c }
header.unsettled { border-left-color: #ee8a2b }
header.none { border-left-color: #76818e }
h1 { margin: 0; font-size: 28px; line-height: 1.2 }
h2 { margin: 0; font-size: 17px }
header p { margin: 8px 0 0; font-size: 16px }
header ul { margin: 12px 0 0; padding: 8px 12px; list-style: none; background: #fdf6e9;
            border-radius: 6px; font-size: 14px }
.figures { display: flex; flex-wrap: wrap; gap: 8px 48px; margin-top: 14px; color: #566272;
           font-size: 13px }
.figures b { display: block; color: #1d2733; font-size: 22px; line-height: 1.25 }
.caption { margin: 3px 0 12px; color: #566272; font-size: 13px }
.pairs { display: grid; gap: 14px;
         grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)) }
.pairs > :last-child:nth-child(odd) { grid-column: 1 / -1 }
.pairs svg { max-width: 560px }
.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 14px;
        font-variant-numeric: tabular-nums }
th, td { padding: 4px 10px; text-align: right; white-space: nowrap }
th { color: #566272; font-size: 12px; font-weight: 600 }
td { border-top: 1px solid #edf0f3 }
.left, .name { text-align: left }
.name { white-space: pre-wrap; min-width: 90px }
#sizes :is(td, th):last-child, #least-certain .left:not(:first-child) { padding-left: 28px }
.rest { color: #566272 }
.dot { display: inline-block; width: 10px; height: 10px; margin-right: 7px; border-radius: 50% }
.bar { width: 30%; min-width: 80px }
.bar i { display: block; height: 11px; min-width: 2px; border-radius: 2px }
dl { display: grid; gap: 12px; margin: 0;
     grid-template-columns: repeat(auto-fill, minmax(145px, 1fr)) }
dt { color: #566272; font-size: 12px }
dd { margin: 0 }
svg { display: block; width: 100%; margin: auto }
text { font-size: 12px; fill: #566272; text-anchor: middle; dominant-baseline: central;
       pointer-events: none }
text.start { text-anchor: start }
text.end { text-anchor: end }
.on-dark { fill: #fff }
.on-light, .outside { fill: #1d2733 }
#drawing text { font-size: 11px; paint-order: stroke; stroke-linejoin: round }
#drawing .large { font-size: 18px }
.on-colour { fill: #fff; font-weight: 700; stroke: #0004; stroke-width: 2px }
.outside { stroke: #fffd; stroke-width: 3px }
.edges { fill: none; stroke: #8792a0 }
.discs { stroke: #fff; stroke-width: .8 }
.finer { fill: #fff3; stroke: #fff9; stroke-width: .7; pointer-events: none }
.outlines path { opacity: .16; stroke-width: 16; stroke-linejoin: round }
.shown { font-weight: 700 }
.grid { stroke: #edf0f3 }
.axis { stroke: #9aa3ad }
.curve { fill: none; stroke: #3b76c4; stroke-width: 2; stroke-linejoin: round }
.threshold { stroke: #ee8a2b; stroke-dasharray: 5 4 }
.strong { fill: #3b76c4 }
.weak { fill: #9dbbe2 }
)css";

}  // namespace pottsbp::report
