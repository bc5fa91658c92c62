"""Binary files that other packages read for us: Parquet, Feather and SciPy's .npz."""

import contextlib
import importlib
import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from types import ModuleType
from typing import Any, Literal
from urllib.parse import unquote

from . import _core
from ._arrays import from_matrix
from ._arrow import from_columns
from ._columns import position_of
from ._graph import Graph, Reading
from ._warning import warn_caller

Kind = Literal["parquet", "feather", "npz"]

# Parquet's mark is followed by a page's header, or in a file without rows by the footer.
_MARKS: dict[Kind, tuple[bytes, ...]] = {
    "parquet": (b"PAR1\x15", b"PAR1\x26", b"PAR1\x19"),
    "feather": (b"ARROW1\0\0",),
}


def _files_in(folder: str) -> Iterator[str]:
    """Without the hidden files and the markers that Spark and Hive leave."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith(".") or (entry.name.startswith("_") and "=" not in entry.name):
            continue
        yield from _files_in(entry.path) if entry.is_dir() else [entry.path]


def _has_sparse_matrix(path: str) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return {"format.npy", "shape.npy"} <= set(archive.namelist())
    except zipfile.BadZipFile:
        return False  # The library says what is wrong with it.


def _file_kind(path: str) -> Kind | None:
    # Looking into a pipe would take bytes from it.
    if not os.path.isfile(path):
        return None
    with open(path, "rb") as file:
        start = file.read(8)
    if start.startswith(b"PK\x03\x04"):
        return "npz" if _has_sparse_matrix(path) else None
    return next((kind for kind, marks in _MARKS.items() if start.startswith(marks)), None)


def store_kind(path: str) -> Kind | None:
    """None for whatever the library reads itself."""
    if not os.path.isdir(path):
        return _file_kind(path)
    return next((kind for kind in map(_file_kind, _files_in(path)) if kind in _MARKS), None)


def _needed(module: str, path: str, kind: Kind) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        package = module.partition(".")[0]
        raise ImportError(
            f"{path}: reading {kind} files needs {package} to be installed"
        ) from error


def _parts(folder: str, kind: Kind) -> list[str]:
    """A damaged part stays in, so that it is an error."""
    if os.path.isdir(os.path.join(folder, "_delta_log")):
        warn_caller(
            f"{folder}: all files of this Delta table are read, deleted rows too: "
            "pass the table from a Delta reader instead"
        )
    files = list(_files_in(folder))
    strays = {f for f in files if not f.endswith(f".{kind}") and _file_kind(f) != kind}
    if strays:
        warn_caller(f"{folder}: files such as {min(strays)} are not {kind} files, and are skipped")
    return [file for file in files if file not in strays]


def _common_schema(arrow: ModuleType, schemas: list[Any]) -> Any:
    """Every column of any part. Where its types have no common one, the first stands."""
    fields: dict[str, Any] = {}
    for field in (field for schema in schemas for field in schema):
        pair = [arrow.schema([one]) for one in (fields.setdefault(field.name, field), field)]
        with contextlib.suppress(arrow.ArrowException):
            fields[field.name] = arrow.unify_schemas(pair, promote_options="permissive").field(0)
    return arrow.schema(fields.values())


def _file_format(datasets: ModuleType, kind: Kind) -> Any:
    if kind != "parquet":
        return kind
    checked = datasets.ParquetFragmentScanOptions(page_checksum_verification=True)
    return datasets.ParquetFileFormat(default_fragment_scan_options=checked)


def _partition_type(values: set[str]) -> str:
    """The folders' names have no types. One such as 00005 is a name, and must stay as it is."""
    values = {unquote(value) for value in values} - {"__HIVE_DEFAULT_PARTITION__"}
    whole = r"-?(0|[1-9]\d{0,17})"
    if values and all(re.fullmatch(whole, value) for value in values):
        return "int64"
    real = whole + r"(\.\d+([eE][-+]?\d+)?)?"
    return "float64" if values and all(re.fullmatch(real, value) for value in values) else "string"


def _open_folder(folder: str, kind: Kind) -> Any:
    datasets = _needed("pyarrow.dataset", folder, kind)
    arrow = _needed("pyarrow", folder, kind)
    form = _file_format(datasets, kind)
    # A relative path with a colon would be taken for a URI.
    folder = os.path.abspath(folder)
    parts = list(datasets.dataset(_parts(folder, kind), format=form).get_fragments())
    # An empty part may have no types.
    parts = [part for part in parts if part.count_rows() > 0] or parts
    files = [part.path for part in parts]
    schemas = list(dict.fromkeys(part.physical_schema for part in parts))
    # The folders' names give columns too, unless the files repeat them, as those of Polars do.
    keys: dict[str, set[str]] = {}
    for file in files:
        for key, value in re.findall(r"([^/=]+)=([^/]*)/", os.path.relpath(file, folder)):
            keys.setdefault(unquote(key), set()).add(value)
    where = {}
    if not set(keys) <= set(schemas[0].names):
        schemas.append(arrow.schema((key, _partition_type(it)) for key, it in keys.items()))
        hive = datasets.partitioning(schemas[-1], flavor="hive")
        where = {"partitioning": hive, "partition_base_dir": folder}
    return datasets.dataset(files, _common_schema(arrow, schemas), format=form, **where)


def _from_dataset(path: str, kind: Kind, reading: Reading) -> Graph:
    if os.path.isdir(path):
        dataset = _open_folder(path, kind)
    else:
        datasets = _needed("pyarrow.dataset", path, kind)
        dataset = datasets.dataset(os.path.abspath(path), format=_file_format(datasets, kind))
    names = dataset.schema.names
    if reading.weight_name is not None:
        reading = replace(reading, weight=names[position_of(reading.weight_name, names)])

    def select(wanted: list[str]) -> _core.ArrowTable:
        """Only these columns leave the disk."""
        for part in dataset.get_fragments():
            for name in set(wanted) - set(part.physical_schema.names):
                if f"/{name}=" not in part.path:
                    raise ValueError(f"the part {part.path} has no column {name!r}")
        scanner = dataset.scanner(columns=wanted, use_threads=reading.threads != 1)
        return _core.ArrowTable(scanner.to_reader())

    return from_columns(_core.ArrowTable(dataset.schema.empty_table()), reading, select)


def from_store(path: str, kind: Kind, reading: Reading, **settings: Any) -> Graph:
    """`settings` are the arguments of `read_graph` about text."""
    settings.pop("format", None)
    for name, value in settings.items():
        if value is not None:
            raise ValueError(f"{path}: {name} does not apply to {kind} files")
    try:
        if kind == "npz":
            return from_matrix(_needed("scipy.sparse", path, kind).load_npz(path), reading)
        return _from_dataset(path, kind, reading)
    except (ValueError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{path}: {error}") from None
