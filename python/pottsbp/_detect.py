"""The entry point."""

import os
import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import ExitStack, closing
from typing import Any, Literal

from . import _core
from ._features import set_features
from ._files import Path, distinct_texts, encoded
from ._graph import Column, Duplicates, Graph, Reading, Weight, name_list
from ._inputs import as_graph
from ._options import DEFAULTS, assignments, level_number, set_options, size_in_bytes
from ._progress import Progress, native_callback
from ._result import Result, Run, result_of
from ._warning import keeping_warnings

# Each is an argument of detect() under the same name.
_OPTION_NAMES = [name for name, it in vars(_core.Options).items() if isinstance(it, property)]


def detect(
    graph: object,
    q: int | None = None,
    *,
    source: Column = None,
    target: Column = None,
    bipartite: bool = False,
    weight: Weight = True,
    duplicates: Duplicates = "auto",
    nodes: Iterable[Hashable] | None = None,
    max_q: int | None = None,
    resolution: float | None = None,
    level: int | Literal["coarsest", "finest"] | None = None,
    max_size: int | None = None,
    min_size: int | None = None,
    restarts: int = DEFAULTS.restarts,
    seed: int = DEFAULTS.seed,
    threads: int | None = None,
    model: Literal["auto", "degree-corrected", "uniform"] = DEFAULTS.model,
    method: Literal["bp", "mean-field"] = DEFAULTS.method,
    schedule: Literal["sweep", "paper"] = DEFAULTS.schedule,
    j: float | None = None,
    j_prime: float | None = None,
    p_in: float | None = None,
    p_out: float | None = None,
    damping: float | None = None,
    max_sweeps: int = DEFAULTS.max_sweeps,
    tolerance: float = DEFAULTS.tolerance,
    iterations: int | None = None,
    node_updates: int = DEFAULTS.node_updates,
    pins: Mapping[Any, int] | None = None,
    init: Mapping[Any, int] | Result | None = None,
    group_sizes: Iterable[float] | None = None,
    simd: Literal["auto", "sse2", "avx2", "avx512", "neon"] = DEFAULTS.simd,
    numa: Literal["auto", "interleave", "off"] = DEFAULTS.numa,
    deterministic: bool = DEFAULTS.deterministic,
    memory_limit: int | str | None = None,
    progress: bool | Callable[[Progress], object] = False,
    report: Path | None = None,
    features: object = None,
) -> Result:
    """Finds the communities of a graph by belief propagation on a Potts model.

    Direction and self-loops are dropped. The input is never changed. Other threads run meanwhile,
    and Ctrl-C stops the work. The library chooses whatever is None.

    Args:
        graph: A path, a SciPy sparse or square NumPy adjacency matrix, a NumPy array or list with
            a row of (source, target) or (source, target, weight) for each edge, a pandas or Arrow
            table (pyarrow, Polars, DuckDB), a networkx or igraph graph, or what `read_graph`
            returns.
        q: The number of communities. By default it is chosen by statistical evidence.
        source, target: The columns of a table or a file that hold the ends of the edges, by name or
            by a number from 1. By default they are inferred.
        bipartite: Whether sources and targets, or rows and columns, are different nodes even where
            their ids are the same. They are named "left_ID" and "right_ID", and
            `Result.to_frame(sides=True)` has the ids as they were. A matrix need not be square.
        weight: True for the weights that the input has (in a table or a graph object, those called
            "weight"), None or False for none, or the name of a column or an edge attribute.
        duplicates: What becomes of an edge that is given more than once. With "auto", weights add
            up, and unweighted repeats collapse except in a multigraph.
        nodes: For edges: all nodes, those without edges too, in the order wanted for the result.
            For a matrix: the names of its rows. With `bipartite`: a pair of such lists.
        max_q: Caps the number of communities when `q` is None.
        resolution: Multiplies the resolution of the natural level: larger is finer.
        level: The level of the hierarchy to take, from 1 for the coarsest. By default it is the
            natural one.
        max_size: Communities of more nodes are split further.
        min_size: Communities of fewer nodes join their best neighbours, where they have any.
        restarts: Further starts to try; the best result stands.
        seed: Gives the same result again on one thread, or with `deterministic`.
        threads: By default all that the process may use.
        model: "uniform" is Hastings's, in which all pairs of nodes are alike.
        method: "mean-field" keeps no state per edge, but is weaker on sparse graphs.
        schedule: "paper" is Hastings's, on one thread.
        j, j_prime: The coupling along an edge and that between all pairs, instead of learned ones.
        p_in, p_out: Edge probabilities within and between groups, in place of `j` and `j_prime`.
        damping: The share of the old value that an update keeps, in [0, 1).
        max_sweeps: The most sweeps in one run of BP. A search makes several runs.
        tolerance: A run has converged when a sweep moves the marginals by less, on average.
        iterations, node_updates: For the paper's schedule: the iterations to make, and the node
            updates in each.
        pins: Nodes that are held in a community, by name. Community numbers follow the pins.
        init: A warm start, whose community numbers are kept. Unknown nodes are skipped.
        group_sizes: Prior shares of the communities, in any unit. They imply `q`.
        simd, numa: The instruction set, and how work is placed on NUMA domains.
        deterministic: The same seed gives the same result at any thread count.
        memory_limit: In bytes, or as "512M" or "16G". By default what the machine, the cgroup and
            ulimit allow.
        progress: True to show progress on standard error, or a function that gets a `Progress`
            between sweeps, on the calling thread. What it raises stops the work.
        report: The path of an HTML report to write.
        features: What else is known of each node. An array or a sparse matrix has a row for each
            node, in their order. A data frame has the nodes in its index or in a column "node",
            and numbers and categories in its columns, or else the columns "feature" and "value".
            A path names a file as the command takes it. NaN marks a missing value.

    Raises:
        TypeError, ValueError: An argument is of the wrong kind, malformed or out of range.
        OSError: A file cannot be read or written.
        MemoryError: The work would not fit.

    Warns:
        DetectionWarning: For each of `Result.warnings`.
    """
    group_sizes = None if group_sizes is None else list(group_sizes)
    if isinstance(level, str):
        level = level_number(level)
    if isinstance(memory_limit, str):
        memory_limit = size_in_bytes("memory_limit", memory_limit)
    arguments = locals()
    options = _core.Options()
    set_options(options, **{name: arguments[name] for name in _OPTION_NAMES})

    started = time.perf_counter()
    names = None if nodes is None else name_list(nodes)
    reading = Reading(weight, duplicates, names, options.threads, source, target, bipartite)
    with keeping_warnings() as doubts:
        loaded = as_graph(graph, reading)
    loaded.warnings += doubts
    with keeping_warnings() as doubts:
        set_features(options, features, loaded)
    read_seconds = time.perf_counter() - started

    if pins is not None:
        options.set_pins(assignments("pins", pins, loaded, skip_unknown=False))
    if init is not None:
        start = init.to_dict() if isinstance(init, Result) else init
        options.set_init(assignments("init", start, loaded, skip_unknown=True))

    native = _solve(loaded, options, progress, report)
    result = result_of(Run(loaded, reading, options, native), read_seconds)
    result.warnings.extend(doubts)
    return result


def _solve(
    graph: Graph,
    options: _core.Options,
    progress: bool | Callable[[Progress], object],
    report: Path | None,
) -> _core.Result:
    with ExitStack() as stack:
        # Opened first, so that a bad path does not cost a solve.
        page = None if report is None else _core.OutputFile(encoded(report), graph._path)
        if page is not None:
            stack.enter_context(closing(page))
        result = _core.detect(
            graph._native, options, stack.enter_context(native_callback(progress))
        )
        if page is not None:
            names, title = distinct_texts(graph.nodes), os.path.basename(graph._path)
            _core.write_report(page, graph._native, names, options, result, title)
    return result
