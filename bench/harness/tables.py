"""Tables whose cells may carry a target, as Markdown."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    """A measured number. With a bound it is a check, which is judged before rounding."""

    value: float
    style: str = ".3f"
    least: float | None = None
    most: float | None = None
    exceeded: bool = False  # Whether the real value is only known to be larger.
    samples: list[float] = field(default_factory=list)

    @property
    def is_check(self) -> bool:
        return self.least is not None or self.most is not None

    @property
    def met(self) -> bool:
        return (self.least is None or self.value >= self.least) and (
            self.most is None or self.value <= self.most
        )

    @property
    def text(self) -> str:
        return f"{'> ' if self.exceeded else ''}{self.value:{self.style}}"

    def __str__(self) -> str:
        if not self.is_check:
            return self.text
        if self.least == self.most:
            target = f"= {self.least:,g}"
        else:
            bounds = (("≥", self.least), ("≤", self.most))
            target = ", ".join(f"{sign} {at:{self.style}}" for sign, at in bounds if at is not None)
        return f"{self.text} ({target}: {'pass' if self.met else '**miss**'})"


Cell = Figure | str
Row = dict[str, Cell]


def without_target(cell: Cell) -> str:
    return cell.text if isinstance(cell, Figure) else cell


def as_markdown(rows: list[Row], show: Callable[[Cell], str]) -> str:
    """The first row has all the columns."""
    columns = list(rows[0])
    lines = [columns, *([show(row.get(column, "")) for column in columns] for row in rows)]
    header, *body = (f"| {' | '.join(line)} |\n" for line in lines)
    return "".join([header, "|---" * len(columns) + "|\n", *body])


def without_columns(rows: list[Row], *columns: str) -> list[Row]:
    return [{name: cell for name, cell in row.items() if name not in columns} for row in rows]


def column_as_row(rows: list[Row], column: str) -> Row:
    """The cells of one column, each under the first cell of its row."""
    return {str(next(iter(row.values()))): row[column] for row in rows}


@dataclass
class Table:
    name: str
    rows: list[Row]
    digest: list[Row] | None = None  # What the manual shows, where that is less than all rows.

    def markdown(self) -> str:
        return as_markdown(self.rows, str)

    def checks(self) -> list[tuple[str, Figure]]:
        """Each check, with the table, row and column where it stands."""
        return [
            (f"{self.name}; {next(iter(row.values()))}; {column}", cell)
            for row in self.rows
            for column, cell in row.items()
            if isinstance(cell, Figure) and cell.is_check
        ]

    def write_into(self, page: Path) -> None:
        """Replaces the table that follows the line `<!-- table: NAME -->`. Targets stay out."""
        marker = f"<!-- table: {self.name} -->\n"
        pattern = re.escape(marker) + r"(?:\|.*\n)*"
        table = marker + as_markdown(self.digest or self.rows, without_target)
        text, count = re.subn(pattern, lambda _: table, page.read_text())
        if count == 0:
            raise SystemExit(f"{page} has no line {marker.strip()}")
        page.write_text(text)
