"""What `detect` returns."""

import json
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._frames import node_frame
from ._graph import Graph, Names, Reading, name_list
from ._options import checked_level, set_options
from ._warning import warn_caller

_MOST_DENSE_ENTRIES = 2**30
_KEPT_BY_CUTS = (
    "seed",
    "threads",
    "model",
    "method",
    "simd",
    "numa",
    "deterministic",
    "memory_limit",
)


class Run(NamedTuple):
    """All that a result came from."""

    graph: Graph
    reading: Reading
    options: _core.Options
    native: _core.Result


class Community(NamedTuple):
    """The figures of one community. `pandas.DataFrame` makes a table of a list of them.

    Attributes:
        inner_weight, cut_weight: Of the edges between its members, and of those that leave it.
        density: The share of its pairs of members that have an edge.
        conductance: The cut weight, over the weight at its members or at all other nodes,
            whichever is less.
        parent: The community that holds it at the next coarser level, or None at level 1.
        central_members: Up to five members with the most weight to the other members.
    """

    community: int
    size: int
    inner_weight: float
    cut_weight: float
    density: float
    conductance: float
    mean_confidence: float
    parent: int | None
    central_members: list[Any]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The communities of a graph. Arrays have one row for each of `nodes`. It can be pickled.

    Attributes:
        labels: Each node's most probable community. They are numbered from 0 without gaps,
            largest first, unless pins or a warm start give the numbers.
        confidence: The marginal probability of each node's label.
        status: "no_structure" when the labels are no better than chance, and "not_converged"
            when the marginals were still moving.
        community_count: Distinct values in `labels`.
        disconnected_communities: Those that fall into pieces.
        level: The number of the column of `levels` that is `labels`, from 1 for the coarsest.
        evidence: The log of how much better these communities explain the graph than none do, in
            nats.
        j, j_prime: The coupling along an edge, and that between all pairs.
        p_in, p_out: The edge probabilities within and between communities, behind `log_likelihood`.
        model: The model that ran.
        start: Where the winning run started.
        sweeps, message_updates: Over all runs of the search.
        residuals: How far each sweep of the winning run moved the marginals.
        adjustments: What the solver changed by itself.
        warnings: What the caller should know, of the input and of the run.
        notes: What was inferred from the input, or left out of it.
        summary: What the command's --summary writes.
    """

    labels: NDArray[np.int64]
    confidence: NDArray[np.float32]
    status: Literal["converged", "not_converged", "no_structure"]
    community_count: int
    disconnected_communities: int
    level: int
    evidence: float
    modularity: float
    log_likelihood: float
    p_in: float
    p_out: float
    free_energy: float
    j: float
    j_prime: float
    model: Literal["degree-corrected", "uniform"]
    start: Literal["random", "multilevel", "warm"]
    sweeps: int
    message_updates: int
    residuals: NDArray[np.float64]
    adjustments: list[str]
    warnings: list[str]
    notes: list[str]
    summary: dict[str, Any]
    _names: Names
    _columns: int
    _offsets: NDArray[np.uint64]
    _communities: NDArray[np.uint32]
    _probabilities: NDArray[np.float32]
    _finest_groups: NDArray[np.uint32]
    _level_communities: NDArray[np.uint32]
    _run: Run | None = None
    _original_ids: list[Any] | None = None

    @cached_property
    def nodes(self) -> list[Any]:
        """The names of the nodes."""
        return name_list(self._names)

    @cached_property
    def marginals(self) -> NDArray[np.float32]:
        """Each node's probability of each community, with zeros for those below 1e-6.

        A group that is no node's first choice has a column after those of `labels`.

        Raises:
            MemoryError: It would be over 4 GiB of mostly zeros: use `sparse_marginals`.
        """
        rows = len(self.labels)
        if rows * self._columns > max(_MOST_DENSE_ENTRIES, 8 * len(self._probabilities)):
            raise MemoryError(
                f"marginals for {rows} nodes and {self._columns} communities would take "
                f"{rows * self._columns / 2**28:.1f} GiB: use sparse_marginals()"
            )
        dense = np.zeros((rows, self._columns), np.float32)
        row_of_entry = np.repeat(np.arange(rows), np.diff(self._offsets).astype(np.intp))
        dense[row_of_entry, self._communities] = self._probabilities
        return dense

    @property
    def trust(self) -> dict[str, float]:
        """How much of the result rests on the "edges", and how much on the "features"."""
        return self.summary.get("trust", {"edges": 1.0, "features": 0.0})

    @cached_property
    def levels(self) -> NDArray[np.int64]:
        """Each node's community at each level: a column a level, coarsest first."""
        return self._level_communities.T.astype(np.int64)[self._finest_groups]

    def cut(
        self,
        q: int | None = None,
        *,
        resolution: float | None = None,
        max_size: int | None = None,
        min_size: int | None = None,
    ) -> "Result":
        """Another cut of the hierarchy, refined by belief propagation but without a new search.

        The arguments are those of `detect`.

        Raises:
            ValueError: The result was pickled, which leaves out its graph.
        """
        run = self._whole_run("cut")
        options = _core.Options()
        set_options(options, **{name: getattr(run.options, name) for name in _KEPT_BY_CUTS})
        set_options(options, q=q, resolution=resolution, max_size=max_size, min_size=min_size)
        native = _core.cut(run.graph._native, run.native, options)
        return result_of(run._replace(options=options, native=native), 0)

    def describe_communities(self, level: int | None = None) -> list[Community]:
        """The communities of `labels`, or of another level, in the order of their numbers.

        Raises:
            ValueError: There is no such level, or the result was pickled.
        """
        graph, _, options, native = self._whole_run("describe")
        rows = _core.describe_communities(
            graph._native, native, checked_level(level), options.threads
        )
        return [Community._make((*row[:-1], [self.nodes[i] for i in row[-1]])) for row in rows]

    def _whole_run(self, purpose: str) -> Run:
        if self._run is None:
            raise ValueError(
                f"a pickled result has no graph to {purpose}: call detect, or use its levels"
            )
        return self._run

    def sparse_marginals(self) -> Any:
        """`marginals` as a scipy.sparse.csr_array, for any number of communities. Needs SciPy."""
        from scipy.sparse import csr_array

        arrays = (self._probabilities, self._communities, self._offsets)
        matrix = csr_array(arrays, shape=(len(self.labels), self._columns), copy=True)
        matrix.sort_indices()
        return matrix

    def to_frame(self, *, levels: bool = False, sides: bool = False) -> Any:
        """A pandas table with a row for each node, and the columns node, community and confidence.

        Args:
            levels: Whether to add the columns level_1, level_2 and so on, coarsest first.
            sides: For a bipartite graph: whether to add the columns side, which is "left" or
                "right", and original_id, which has the id as the input gave it.
        """
        columns: dict[str, Any] = {"community": self.labels, "confidence": self.confidence}
        if levels:
            columns |= {f"level_{n}": labels for n, labels in enumerate(self.levels.T, 1)}
        return node_frame(self._names, columns, sides, self._original_ids)

    def communities(self) -> list[set[Any]]:
        """A set of nodes for each community, in the order of their numbers, as networkx takes."""
        members: dict[int, set[Any]] = {label: set() for label in np.unique(self.labels).tolist()}
        for node, label in zip(self.nodes, self.labels.tolist(), strict=True):
            members[label].add(node)
        return list(members.values())

    def to_dict(self) -> dict[Any, int]:
        """Each node's community."""
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    def __getstate__(self) -> dict[str, Any]:
        state = {field.name: getattr(self, field.name) for field in fields(self)}
        state["_run"] = None
        if isinstance(self._names, _core.NodeNames):
            state["_names"] = self.nodes
        return state

    def __copy__(self) -> "Result":
        """Unlike a pickle, a copy can be cut."""
        return replace(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "level" not in state:  # Pickled without a hierarchy: its labels are the one level.
            numbers, groups = np.unique(state["labels"], return_inverse=True)
            state |= {"level": 1, "_finest_groups": groups, "_level_communities": numbers[None]}
        vars(self).update(state)

    def __repr__(self) -> str:
        return (
            f"<pottsbp.Result: {self.status}, nodes={len(self.labels)}, "
            f"communities={self.community_count}, modularity={self.modularity:.3f}>"
        )


def _notes(graph: Graph) -> list[str]:
    counts = {
        "self-loops dropped": graph._native.self_loops_dropped,
        "repeated edges merged": graph._native.duplicates_merged,
    }
    return graph.notes + [f"{what}: {count}" for what, count in counts.items() if count]


def result_of(run: Run, read_seconds: float) -> Result:
    graph, _, options, native = run
    for warning in native.warnings:
        warn_caller(warning)
    summary = json.loads(_core.summary_json(graph._native, options, native, read_seconds))
    used_columns = int(native.communities.max()) + 1 if len(native.communities) else 0
    own = {
        "labels": native.labels.astype(np.int64),
        "notes": _notes(graph),
        "warnings": graph.warnings + native.warnings,
        "summary": summary,
        "_names": graph._names,
        "_original_ids": graph._original_ids,
        "_level_communities": np.array(native.level_communities, np.uint32),
        "_run": run,
        "_columns": max(used_columns, options.q or len(options.group_sizes)),
    }
    shared = {
        field.name: getattr(native, field.name.lstrip("_"))
        for field in fields(Result)
        if field.name not in own
    }
    values: dict[str, Any] = own | shared
    return Result(**values)
