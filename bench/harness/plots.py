"""Bar charts of the speed tables."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas

from .tables import Figure, Table

OURS, THEIRS = "#1f6feb", "#9aa4af"
# Table, file, column, and the axis's label.
CHARTS = [
    ("sweeps", "sweeps.png", "Million updates a second", "million updates a second"),
    ("planted", "solve-planted.png", "Seconds", "seconds to solve"),
    ("real", "solve-real.png", "Seconds", "seconds to solve"),
]


def draw_bars(axes: Axes, title: str, bars: dict[str, Figure], unit: str) -> None:
    colours = [OURS if name.startswith(("pottsbp", "sweep")) else THEIRS for name in bars]
    drawn = axes.barh(list(bars), [bar.value for bar in bars.values()], color=colours)
    axes.bar_label(drawn, [bar.text for bar in bars.values()], padding=3)
    axes.invert_yaxis()
    axes.margins(x=0.2)
    axes.set_title(title, loc="left")
    axes.set_xlabel(unit)
    axes.spines[["top", "right"]].set_visible(False)


def draw_table(table: Table, column: str, unit: str, machine: str) -> Canvas:
    """A panel for each value of the first column, with a bar for each of the second."""
    panels: dict[str, dict[str, Figure]] = {}
    for row in table.rows:
        panel, bar, *_ = row.values()
        if isinstance(figure := row.get(column), Figure):
            panels.setdefault(str(panel), {})[str(bar)] = figure
    lines = (len(panels) + 1) // 2
    canvas = Canvas(figsize=(9, 0.3 + 2.2 * lines), dpi=100, layout="constrained")
    for index, (title, bars) in enumerate(panels.items()):
        draw_bars(canvas.add_subplot(lines, 2, index + 1), title, bars, unit)
    canvas.supxlabel(machine, fontsize=8, color="dimgray")
    return canvas


def write_plots(tables: list[Table], folder: Path, machine: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    by_name = {table.name: table for table in tables}
    for name, file, column, unit in CHARTS:
        if name in by_name:
            draw_table(by_name[name], column, unit, machine).savefig(folder / file)
