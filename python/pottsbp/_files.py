"""Graph files, which the library reads, and the report, which it writes."""

import errno
import os
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, Literal

from . import _core
from ._graph import Duplicates, Graph, Reading, Titles, Weight
from ._options import set_options
from ._stores import from_store, store_kind
from ._warning import keeping_warnings, warn_caller

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Format = Literal[
    "auto",
    "edge-list",
    "matrix-market",
    "metis",
    "pajek",
    "gml",
    "graphml",
    "sif",
    "binary",
    "adjacency-matrix",
    "adjacency-list",
    "gexf",
    "node-link",
    "dimacs",
]

# The reader's messages name the command's flags.
_ARGUMENTS = {
    "--no-header": "header=False",
    "--header": "header=True",
    "--bipartite": "bipartite=True",
    "--no-weights": "weight=None",
    "--weight-column": "weight=",
    "--source-column": "source_column=",
    "--target-column": "target_column=",
    **{
        f"--{name}": f"{name}="
        for name in ("format", "duplicates", "delimiter", "decimal", "encoding", "member")
    },
}
_FLAG = re.compile(rf"(?<![\w-])({'|'.join(_ARGUMENTS)})\b(?: (\d+|adjacency-\w+|edge-list)\b)?")


def _as_argument(flag: re.Match[str]) -> str:
    argument, value = _ARGUMENTS[flag[1]], flag[2]
    if not argument.endswith("="):
        return f"read_graph({argument})" + (f" {value}" if value else "")
    if value is not None and not value.isdecimal():
        value = repr(value)
    return f"read_graph({argument}{value or '...'})"


def _in_python_terms(message: str) -> str:
    return _FLAG.sub(_as_argument, message).replace(") read_graph(", ", ")


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("embedded null byte in a path")
    return name


def check_readable(path: Path) -> None:
    """Raises the precise OSError, without opening what may be a pipe."""
    os.stat(path)
    if os.path.isdir(path) and not os.listdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    if not os.access(path, os.R_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), os.fspath(path))


def options_to_save(reading: Reading, titles: Titles) -> _core.ReadOptions:
    options = _core.ReadOptions()
    set_options(options, no_weights=reading.ignores_weights, bipartite=bool(reading.bipartite))
    set_options(options, **{f"{key}_column": it for key, it in titles._asdict().items()})
    return options


def from_file(path: Path, reading: Reading, batch: bool = False, **settings: Any) -> Graph:
    name = encoded(path)
    if name != b"-":
        check_readable(path)
        kind = store_kind(os.fsdecode(name)) if settings.get("format", "auto") == "auto" else None
        if kind is not None:
            return replace(from_store(os.fsdecode(name), kind, reading, **settings), _path=name)
    reading.refuse_nodes()
    options = _core.ReadOptions()
    columns = {"source": reading.source, "target": reading.target, "weight": reading.weight_name}
    settings |= {f"{key}_column": str(it) for key, it in columns.items() if it is not None}
    set_options(options, no_weights=reading.ignores_weights, bipartite=bool(reading.bipartite))
    set_options(options, **settings)
    saved = None if reading.earlier is None else options_to_save(reading, reading.earlier)
    try:
        native, names, notes, doubts, titles = _core.read_file(
            name, options, reading.duplicates, reading.threads, saved, batch
        )
    except ValueError as error:
        raise ValueError(_in_python_terms(str(error))) from None
    for doubt in doubts:
        warn_caller(f"{os.fsdecode(name)}: {_in_python_terms(doubt)}")
    notes = [_in_python_terms(note) for note in notes]
    return Graph(native, names, notes, name, _titles=Titles(*titles))


def read_graph(
    path: Path,
    *,
    weight: Weight = True,
    duplicates: Duplicates = "auto",
    format: Format = "auto",
    source_column: str | int | None = None,
    target_column: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    member: str | None = None,
    bipartite: bool = False,
    threads: int | None = None,
) -> Graph:
    """Reads a graph file once, for several calls to `detect` or with more control.

    Whatever is None is inferred from the file, which may be compressed or archived, or a folder of
    part files. Parquet and Feather files need pyarrow, and .npz files SciPy; the options about
    text do not apply to them.

    Args:
        weight, duplicates, bipartite, threads: As for `detect`.
        source_column, target_column: A name in the header, or a number from 1.
        header: Whether the first row names the columns.
        delimiter: One character. A space stands for any run of spaces and tabs.
        decimal: The decimal mark of the weights.
        encoding: A name that iconv knows, such as "windows-1250".
        member: The file or folder to read from a zip or tar that holds several graphs.

    Warns:
        DetectionWarning: Where the file, as it was read, is no plausible graph.

    Raises:
        OSError: The file cannot be read.
        ValueError: It is malformed or ambiguous. The message has the line and the cause.
    """
    set_options(_core.Options(), threads=threads)
    with keeping_warnings() as doubts:
        graph = from_file(
            path,
            Reading(weight, duplicates, None, threads, source_column, target_column, bipartite),
            format=format,
            header=header,
            delimiter=delimiter,
            decimal=decimal,
            encoding=encoding,
            member=member,
        )
    return replace(graph, warnings=doubts)


def distinct_texts(nodes: Sequence[Hashable]) -> list[str]:
    """Names for the report. Nodes such as 1 and "1" get their positions added."""
    texts = [str(node).encode(errors="backslashreplace").decode() for node in nodes]
    if len(set(texts)) == len(texts):
        return texts
    return [f"{text} [{position}]" for position, text in enumerate(texts)]
