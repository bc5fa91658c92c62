from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

version: str

class Options:
    q: int | None
    max_q: int | None
    resolution: float | None
    level: int | None
    max_size: int | None
    min_size: int | None
    restarts: int
    seed: int
    threads: int | None
    model: Literal["auto", "degree-corrected", "uniform"]
    method: Literal["bp", "mean-field"]
    schedule: Literal["sweep", "paper"]
    j: float | None
    j_prime: float | None
    p_in: float | None
    p_out: float | None
    damping: float | None
    max_sweeps: int
    tolerance: float
    iterations: int | None
    node_updates: int
    group_sizes: list[float]
    simd: Literal["auto", "sse2", "avx2", "avx512", "neon"]
    numa: Literal["auto", "interleave", "off"]
    deterministic: bool
    memory_limit: int | None
    def set_pins(self, pairs: Sequence[tuple[int, int]], /) -> None: ...
    def set_init(self, pairs: Sequence[tuple[int, int]], /) -> None: ...

class ReadOptions:
    format: str
    source_column: str
    target_column: str
    weight_column: str
    no_weights: bool
    header: bool | None
    delimiter: str | None
    decimal: str | None
    encoding: str
    member: str
    bipartite: bool

class Graph:
    node_count: int
    edge_count: int
    weighted: bool
    self_loops_dropped: int
    duplicates_merged: int

class NodeNames:
    def __len__(self) -> int: ...
    def tolist(self) -> list[str]: ...
    def tobytes(self) -> list[bytes]: ...

class ArrowTable:
    def __init__(self, source: object, /) -> None: ...
    columns: (
        list[tuple[str, Literal["integer", "real", "boolean", "text", "bytes", "other"]]] | None
    )
    def head(self, column: int, rows: int, /) -> list[bytes]: ...

class EdgeColumns:
    ends: NDArray[np.uint32]
    weights: NDArray[np.float64]

_Numbered: TypeAlias = tuple[EdgeColumns, NodeNames | NDArray[np.integer] | list[int]]

class Result:
    labels: NDArray[np.uint32]
    confidence: NDArray[np.float32]
    finest_groups: NDArray[np.uint32]
    level_communities: list[list[int]]
    level: int
    offsets: NDArray[np.uint64]
    communities: NDArray[np.uint32]
    probabilities: NDArray[np.float32]
    residuals: NDArray[np.float64]
    status: Literal["converged", "not_converged", "no_structure"]
    model: Literal["degree-corrected", "uniform"]
    start: Literal["random", "multilevel", "warm"]
    sweeps: int
    message_updates: int
    community_count: int
    disconnected_communities: int
    evidence: float
    j: float
    j_prime: float
    modularity: float
    log_likelihood: float
    p_in: float
    p_out: float
    free_energy: float
    adjustments: list[str]
    warnings: list[str]

class Classification:
    labels: NDArray[np.uint32]
    confidence: NDArray[np.float32]
    offsets: NDArray[np.uint64]
    communities: NDArray[np.uint32]
    probabilities: NDArray[np.float32]
    warnings: list[str]

class Edges:
    def __init__(self, graph: Graph, ids: NDArray[np.uint32], /) -> None: ...

class Tracker:
    updates: int
    weighted: bool
    edge_count: int
    options: Options
    def first_missing(self, edges: Edges, /) -> tuple[int, int] | None: ...
    def update(
        self, added: Edges, removed: Edges, new_nodes: int, duplicates: str, threads: int | None
    ) -> list[tuple[Any, ...]]: ...
    def update_to(
        self, graph: Graph, ids: NDArray[np.uint32], threads: int | None
    ) -> list[tuple[Any, ...]]: ...
    def community_of(self, node: int, level: int | None) -> int: ...
    def members(self, community: int, level: int | None) -> list[int]: ...
    def snapshot(self, threads: int | None) -> tuple[Graph, Result]: ...
    def save(
        self,
        path: bytes,
        names: Sequence[str],
        numeric_names: bool,
        reading: ReadOptions,
        duplicates: str,
        threads: int | None,
    ) -> None: ...

class OutputFile:
    def __init__(self, path: bytes, input: bytes, /) -> None: ...
    def close(self) -> None: ...

def from_edges(
    node_count: int,
    ends: NDArray[np.uint32],
    weights: NDArray[np.float64],
    duplicates: str,
    threads: int | None,
) -> Graph: ...
def from_csr(
    offsets: NDArray[np.uint64],
    neighbors: NDArray[np.uint32],
    weights: NDArray[np.float64],
    duplicates: str,
    threads: int | None,
) -> Graph: ...
def number_table(
    table: ArrowTable, source: int, target: int, weight: int | None, threads: int | None
) -> _Numbered: ...
def number_integers(
    sources: NDArray[np.integer], targets: NDArray[np.integer], threads: int | None
) -> _Numbered: ...
def number_texts(ends: list[object], threads: int | None) -> _Numbered | None: ...
def name_different_things(one: str, other: str, /) -> bool: ...
def named_ends(titles: list[str], /) -> tuple[int, int] | None: ...
def ends_by_header(titles: list[str], /) -> tuple[int, int] | None: ...
def may_name_key(titles: list[str], first: int, second: int, /) -> bool: ...
def holds_key(columns: list[list[bytes]], /) -> bool: ...
def spelling_doubts(names: NodeNames | list[bytes], /) -> list[str]: ...
def split_side(name: str, /) -> tuple[str, str] | None: ...
def read_file(
    path: bytes,
    options: ReadOptions,
    duplicates: str,
    threads: int | None,
    saved: ReadOptions | None,
    batch: bool,
) -> tuple[Graph, NodeNames, list[str], list[str], tuple[str, str, str]]: ...
def detect(
    graph: Graph, options: Options, progress: Callable[[str, int, int, int, float], object] | None
) -> Result: ...
def cut(graph: Graph, earlier: Result, options: Options) -> Result: ...
def named_level(word: str) -> int | None: ...
def parse_bytes(text: str) -> int: ...
def summary_json(graph: Graph, options: Options, result: Result, read_seconds: float, /) -> str: ...
def write_report(
    file: OutputFile,
    graph: Graph,
    names: Sequence[str],
    options: Options,
    result: Result,
    title: bytes,
    /,
) -> None: ...
def set_dense_features(
    options: Options, rows: NDArray[np.float32], names: Sequence[str], /
) -> None: ...
def set_sparse_features(
    options: Options,
    columns: int,
    offsets: NDArray[np.uint64],
    indices: NDArray[np.uint32],
    values: NDArray[np.float32],
    names: Sequence[str],
    /,
) -> None: ...
def set_features_from_file(options: Options, path: bytes, nodes: Sequence[str], /) -> list[str]: ...
def classify(
    graph: Graph,
    nodes: NDArray[np.uint32],
    labels: NDArray[np.uint32],
    probabilities: NDArray[np.float64],
    options: Options,
    progress: Callable[[str, int, int, int, float], object] | None,
) -> Classification: ...
def classification_json(
    graph: Graph, options: Options, result: Classification, read_seconds: float, /
) -> str: ...
def nearest_neighbors(
    points: NDArray[np.float32], k: int, cosine: bool, options: Options, /
) -> Graph: ...
def start_tracker(graph: Graph, result: Result, options: Options, /) -> Tracker: ...
def load_tracker(
    path: bytes, threads: int | None
) -> tuple[
    Tracker, NodeNames, bool, ReadOptions, Literal["auto", "sum", "first", "min", "max", "error"]
]: ...
def describe_communities(
    graph: Graph, result: Result, level: int | None, threads: int | None
) -> list[tuple[Any, ...]]: ...
