#!/usr/bin/env python3
"""Times the Python package from each kind of table to a graph, beside the same edges as text.

It prints the table of docs/python.md, and needs pottsbp, pyarrow, Polars, DuckDB and pandas.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas
import polars
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv
import pyarrow.parquet
from harness.driver import judge_targets
from harness.tables import Figure, Row, Table
from harness.timing import interleave
from pottsbp._graph import Reading
from pottsbp._inputs import as_graph

TEXT = "A CSV file, seconds"


def tables(edges: int) -> dict[str, pa.Table]:
    random = np.random.default_rng(1)
    nodes = edges // 10
    small = pa.array(random.permutation(nodes))
    ids = {
        "Integers from 0": small,
        "Integers of 63 bits": pa.array(random.integers(0, 2**63, nodes)),
        "Strings": pyarrow.compute.binary_join_element_wise("user", small.cast("string"), "_"),
    }
    ends = random.integers(0, nodes, (2, edges))
    return {
        kind: pa.table({"source": names.take(ends[0]), "target": names.take(ends[1])})
        for kind, names in ids.items()
    }


def seconds_to_graph(source: Callable[[], Any], edge_counts: set[int]) -> float:
    start = time.perf_counter()
    graph = as_graph(source(), Reading(True, "auto", None, None))
    seconds = time.perf_counter() - start
    edge_counts.add(graph.edge_count)
    return seconds


def compare(kind: str, table: pa.Table, folder: Path, repeats: int) -> Row:
    text, parquet = folder / "edges.csv", folder / "edges.parquet"
    pyarrow.csv.write_csv(table, text, pyarrow.csv.WriteOptions(quoting_style="none"))
    pyarrow.parquet.write_table(table, parquet)
    frame, in_pandas = polars.from_arrow(table), table.to_pandas(types_mapper=arrow_strings)
    database = duckdb.connect()
    database.from_arrow(table).create("edges")
    sources: dict[str, Callable[[], Any]] = {
        TEXT: lambda: text,
        "pyarrow": lambda: table,
        "Polars": lambda: frame,
        "DuckDB": lambda: database.table("edges"),
        "Parquet": lambda: parquet,
        "pandas": lambda: in_pandas,
    }
    edge_counts: set[int] = set()
    timers = {name: partial(seconds_to_graph, it, edge_counts) for name, it in sources.items()}
    seconds = interleave(repeats, timers)
    if len(edge_counts) != 1:
        raise SystemExit(f"{kind}: the graphs differ, with {edge_counts} edges")
    plain = seconds.pop(TEXT)
    ratios = {name: Figure(it.value / plain.value, ".2f", most=1) for name, it in seconds.items()}
    return {"Ids": kind, TEXT: plain, **ratios}


def arrow_strings(kind: pa.DataType) -> Any:
    """As pandas 3 stores strings by default."""
    return pandas.StringDtype("pyarrow") if kind == pa.string() else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=10_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--page", type=Path, help="a page whose table to replace")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rows = [
            compare(kind, table, Path(folder), arguments.repeats)
            for kind, table in tables(arguments.edges).items()
        ]
    table = Table("inputs", rows)
    print(table.markdown(), end="")
    if arguments.page:
        table.write_into(arguments.page)
    return judge_targets([table])


if __name__ == "__main__":
    sys.exit(main())
