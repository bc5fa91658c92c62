#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/markup.hpp"
#include "report/plot.hpp"
#include "report/sections.hpp"

namespace pottsbp::report {
namespace {

constexpr std::size_t matrix_limit = 16;
constexpr double matrix_left = 64;
constexpr double matrix_top = 6;
constexpr int usual_figure_size = 12;
constexpr int least_figure_size = 9;

// The share of the pairs of nodes that an edge joins.
double density(const Digest& digest, std::size_t a, std::size_t b) {
  const auto rows = static_cast<double>(digest.communities[a].size);
  const auto columns = static_cast<double>(digest.communities[b].size - (a == b ? 1 : 0));
  return columns > 0 ? static_cast<double>(digest.link(a, b)) / (rows * columns) : 0;
}

Axis density_scale(const Digest& digest, std::size_t shown) {
  double low = 1;
  double high = 0;
  for (std::size_t cell = 0; cell < shown * shown; ++cell) {
    const double value = density(digest, cell / shown, cell % shown);
    if (value > 0) low = std::min(low, value);
    high = std::max(high, value);
  }
  high = std::max(low, high);
  low = std::min(low, high / 10);
  // Rounding the ends to powers of ten would waste the darkest and the lightest shades.
  Axis scale = log_axis("", low, high);
  scale.low = low;
  scale.high = high;
  std::erase_if(scale.ticks,
                [&](const Tick& tick) { return tick.value < low || tick.value > high; });
  if (scale.ticks.size() < 2) {
    scale.ticks = {{low, fmt::format("{:.2g}", low)}, {high, fmt::format("{:.2g}", high)}};
  }
  return scale;
}

std::string shade(double share) {
  return fmt::format("hsl(214,62%,{:.0f}%)", 94 - 68 * share * (0.4 + 0.6 * share));
}

std::string density_figure(double value) { return fmt::format("{:.2g}", value); }

// The size of the font, in pixels, at which the longest figure keeps clear of its neighbours.
int figure_size_for(const Digest& digest, std::size_t shown, double side) {
  constexpr double digit_width = 0.64;  // As a share of the size, in the widest of the usual fonts.
  constexpr double gap = 8;
  std::size_t longest = 1;
  for (std::size_t cell = 0; cell < shown * shown; ++cell)
    longest = std::max(longest, density_figure(density(digest, cell / shown, cell % shown)).size());
  const double fitting = (side - gap) / (digit_width * static_cast<double>(longest));
  return std::min(usual_figure_size, static_cast<int>(fitting));
}

std::string matrix_cell(const Digest& digest, const Axis& scale, std::size_t row,
                        std::size_t column, double side, int figure_size) {
  const double value = density(digest, row, column);
  const double share = scale.share(value);
  const Point corner{matrix_left + side * static_cast<double>(column),
                     matrix_top + side * static_cast<double>(row)};
  const std::uint64_t edges = digest.link(row, column) / (row == column ? 2 : 1);
  std::string out = fmt::format(
      "<rect x='{0:.1f}' y='{1:.1f}' width='{2:.1f}' height='{2:.1f}' fill='{3}'>"
      "<title>{4} and {5}: {6}, density {7}</title></rect>",
      corner.x, corner.y, side - 1, value > 0 ? shade(share) : "#fafbfc",
      digest.communities[row].id, digest.communities[column].id, counted(edges, "edge", "edges"),
      decimal(value));
  if (figure_size >= least_figure_size) {
    out += fmt::format("<text class='{}' style='font-size:{}px' x='{:.1f}' y='{:.1f}'>{}</text>",
                       share > 0.65 ? "on-dark" : "on-light", figure_size, corner.x + side / 2,
                       corner.y + side / 2, density_figure(value));
  }
  return out + '\n';
}

std::string matrix_labels(const Digest& digest, std::size_t shown, double side) {
  const double bottom = matrix_top + side * static_cast<double>(shown);
  std::string out;
  for (std::size_t rank = 0; rank < shown; ++rank) {
    const double middle = side * (static_cast<double>(rank) + 0.5);
    const std::string id = escaped(std::to_string(digest.communities[rank].id), 5);
    out += fmt::format(
        "<path stroke='{0}' stroke-width='4' d='M{1} {2:.1f}v{3:.1f}M{4:.1f} {5:.1f}h{3:.1f}'/>",
        colour(rank), matrix_left - 4, matrix_top + middle - side / 2, side - 1,
        matrix_left + middle - side / 2, bottom + 3);
    out += fmt::format("<text class='end' x='{}' y='{:.1f}'>{}</text>\n", matrix_left - 10,
                       matrix_top + middle, id);
    if (9.0 * static_cast<double>(id.size()) > side) continue;
    out += fmt::format("<text x='{:.1f}' y='{:.1f}'>{}</text>\n", matrix_left + middle, bottom + 16,
                       id);
  }
  return out;
}

std::string matrix_legend(const Axis& scale, double left, double height) {
  std::string out = fmt::format(
      "<linearGradient id='shades' x2='0' y2='1'><stop stop-color='{}'/>"
      "<stop offset='.5' stop-color='{}'/><stop offset='1' stop-color='{}'/></linearGradient>"
      "<rect x='{}' y='{}' width='12' height='{}' fill='url(#shades)'/>\n",
      shade(1), shade(0.5), shade(0), left, matrix_top + 4, height - 9);
  for (const Tick& tick : scale.ticks) {
    out += fmt::format("<text class='start' x='{}' y='{:.1f}'>{}</text>\n", left + 18,
                       matrix_top + 4 + (height - 9) * (1 - scale.share(tick.value)), tick.label);
  }
  return out;
}

}  // namespace

std::string density_matrix(const Digest& digest) {
  const std::size_t shown = std::min(digest.linked, matrix_limit);
  if (shown < 2) return {};
  const double extent = shown <= 4 ? 300 : 350;
  const double side = extent / static_cast<double>(shown);
  const Axis scale = density_scale(digest, shown);
  const int figure_size = figure_size_for(digest, shown, side);
  std::string body =
      matrix_labels(digest, shown, side) + matrix_legend(scale, matrix_left + extent + 18, extent);
  for (std::size_t cell = 0; cell < shown * shown; ++cell) {
    body += matrix_cell(digest, scale, cell / shown, cell % shown, side, figure_size);
  }
  std::string caption = "The share of pairs of nodes that an edge joins, on a logarithmic scale";
  if (shown < digest.communities.size()) caption += fmt::format(", for the largest {}", shown);
  return section("density", "Density of edges between communities",
                 caption + ". A dark diagonal means well-separated communities.",
                 svg(500, extent + 32, "Density for each pair of communities", body));
}

std::string size_curve(const Digest& digest) {
  const auto& communities = digest.communities;
  if (communities.size() <= listed_limit) return {};
  std::vector<Point> points;
  points.reserve(communities.size());
  for (const Community& community : communities) {
    points.push_back({static_cast<double>(points.size() + 1), static_cast<double>(community.size)});
  }
  Plot plot(log_axis("Rank by size", 1, points.back().x), log_axis("Nodes", 1, points.front().y));
  plot.curve(points);
  return section("size-curve", fmt::format("Sizes of all {} communities", grouped(points.size())),
                 fmt::format("The largest has {}, the median {} and the smallest {}.",
                             counted(communities.front().size, "node", "nodes"),
                             grouped(communities[communities.size() / 2].size),
                             grouped(communities.back().size)),
                 plot.finish("Size of each community against its rank"));
}

std::string confidence_histogram(const Digest& digest) {
  if (digest.communities.size() < 2) return {};
  constexpr int bins = 20;
  std::array<std::uint64_t, bins> counts{};
  for (const float confidence : digest.result.confidence) {
    ++counts[static_cast<std::size_t>(
        std::clamp(static_cast<int>(confidence * bins), 0, bins - 1))];
  }
  Axis confidence{.title = "Confidence"};
  for (int i = 0; i <= 5; ++i) confidence.ticks.push_back({i / 5.0, fmt::format("{}%", 20 * i)});
  const std::uint64_t tallest = *std::max_element(counts.begin(), counts.end());
  Plot plot(confidence, count_axis("Nodes", static_cast<double>(tallest)));
  for (std::size_t bin = 0; bin < counts.size(); ++bin) {
    if (counts[bin] == 0) continue;
    const double left = static_cast<double>(bin) / bins;
    const double right = left + 1.0 / bins;
    plot.bar(left, right, static_cast<double>(counts[bin]),
             left >= certain_from ? "strong" : "weak",
             fmt::format("{:.0f}% to {:.0f}%: {}", 100 * left, 100 * right,
                         counted(counts[bin], "node", "nodes")));
  }
  return section("confidence", "Confidence",
                 "The probability of each node’s community, under the model. A real graph follows "
                 "the model only roughly, so there it tends to be too high.",
                 plot.finish("Histogram of the confidence of the nodes"));
}

std::string convergence_curve(const Digest& digest) {
  const std::vector<double>& residuals = digest.result.statistics.residuals;
  if (residuals.empty()) return {};
  // Zero has no place on a logarithmic axis.
  const auto plottable = [](double value) { return value > 1e-9 ? std::min(value, 1e9) : 1e-9; };
  const double tolerance = plottable(digest.options.tolerance);
  double low = tolerance;
  double high = tolerance;
  std::vector<Point> points;
  for (const double residual : residuals) {
    points.push_back({static_cast<double>(points.size() + 1), plottable(residual)});
    low = std::min(low, points.back().y);
    high = std::max(high, points.back().y);
  }
  Plot plot(count_axis("Sweep", points.back().x), log_axis("Mean change", low, high));
  plot.threshold(tolerance, "tolerance");
  plot.curve(points);
  return section("convergence", "Convergence",
                 fmt::format("How far each sweep of the final run moved the probabilities. After "
                             "{} the change was {}; the tolerance is {}.",
                             counted(residuals.size(), "sweep", "sweeps"),
                             decimal(residuals.back()), decimal(digest.options.tolerance)),
                 plot.finish("Change of the probabilities in each sweep"));
}

}  // namespace pottsbp::report
