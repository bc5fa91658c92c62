"""Classes for all nodes, from the labels of some."""

import json
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._anndata import adjacency_of, features_of
from ._features import set_features
from ._frames import node_frame
from ._graph import Column, Duplicates, Graph, Reading, Weight, name_list
from ._inputs import as_graph, is_a
from ._options import DEFAULTS, positions_of, set_options, size_in_bytes
from ._progress import Progress, native_callback
from ._views import without_views
from ._warning import keeping_warnings, warn_caller


@dataclass(frozen=True, eq=False, repr=False)
class Classification:
    """What `classify` returns. Arrays have one row for each of `nodes`. It can be pickled.

    Attributes:
        labels: Each node's most probable class, or None where no known node can reach.
        confidence: The probability of each label. With one class, it ranks the nodes.
        classes: The known classes, in the order of the columns of `marginals`.
        marginals: Each node's probability of each class.
        held_out_accuracy: On known nodes that were left out in turn. It is None with one class,
            or where no class has two known nodes.
        trust: How much of the result rests on the "edges", and how much on the "features".
        summary: What the command's --summary writes.
    """

    nodes: list[Any]
    labels: NDArray[np.object_]
    confidence: NDArray[np.float32]
    classes: list[Any]
    marginals: NDArray[np.float32]
    held_out_accuracy: float | None
    trust: dict[str, float]
    warnings: list[str]
    summary: dict[str, Any]
    _original_ids: list[Any] | None = None

    def to_dict(self) -> dict[Any, Any]:
        """Each node's label."""
        return dict(zip(self.nodes, self.labels.tolist(), strict=True))

    def to_frame(self, *, sides: bool = False) -> Any:
        """A pandas table of node, label and confidence. `sides` is as for `Result.to_frame`."""
        columns = {"label": self.labels, "confidence": self.confidence}
        return node_frame(self.nodes, columns, sides, self._original_ids)

    def __repr__(self) -> str:
        return f"<pottsbp.Classification: nodes={len(self.nodes)}, classes={len(self.classes)}>"


def _is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value or value == "")
    except TypeError:  # pandas.NA
        return True


def _by_position(what: str, given: Any, graph: Graph) -> list[tuple[int, Any]]:
    """Pairs of a node's place and its value, without the missing values."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise TypeError(f"{what} must map nodes to values, or list a value for each node")
    if not hasattr(given, "items"):
        values = name_list(given)
        if len(values) != graph.node_count:
            raise ValueError(f"{what} has {len(values)} values for {graph.node_count} nodes")
        return [pair for pair in enumerate(values) if not _is_missing(pair[1])]
    pairs = [pair for pair in given.items() if not _is_missing(pair[1])]
    places = positions_of((node for node, _ in pairs), graph).tolist()
    if unknown := [node for (node, _), place in zip(pairs, places, strict=True) if place < 0]:
        fault = f"{what} has {len(unknown)} nodes that are not in the graph, such as {unknown[0]!r}"
        if len(unknown) == len(pairs):
            raise ValueError(f"{fault}; the graph's are like {next(iter(graph.nodes), None)!r}")
        warn_caller(fault)
    return [(place, value) for (_, value), place in zip(pairs, places, strict=True) if place >= 0]


def _known_arrays(known: Any, probability: Any, graph: Graph) -> tuple[list[Any], tuple[Any, ...]]:
    """The classes, and the arrays of the known nodes, their classes and their probabilities."""
    if is_a(known, "pandas", "DataFrame") or is_a(known, "pandas", "Series"):
        known = without_views(known)
    if is_a(known, "pandas", "DataFrame"):
        if not {"node", "label"} <= set(known.columns):
            raise ValueError("a table of known labels needs the columns 'node' and 'label'")
        table = known.set_index("node")
        known = table["label"]
        probability = table.get("probability") if probability is None else probability
    labels: dict[int, Any] = {}
    for place, label in _by_position("known", known, graph):
        if labels.setdefault(place, label) != label:
            raise ValueError(
                f"the node {graph.nodes[place]!r} has the labels {labels[place]!r} and {label!r}"
            )
    classes = list(dict.fromkeys(labels.values()))
    number = {label: i for i, label in enumerate(classes)}
    sure = {} if probability is None else dict(_by_position("probability", probability, graph))
    return classes, (
        np.fromiter(labels, np.uint32),
        np.fromiter((number[label] for label in labels.values()), np.uint32),
        np.fromiter((sure.get(place, 1) for place in labels), np.float64),
    )


def _classification(
    native: _core.Classification,
    classes: list[Any],
    graph: Graph,
    summary: dict[str, Any],
    doubts: list[str],
) -> Classification:
    marginals = np.zeros((graph.node_count, len(classes)), np.float32)
    rows = np.repeat(np.arange(graph.node_count), np.diff(native.offsets).astype(np.intp))
    marginals[rows, native.communities] = native.probabilities
    names = np.fromiter([*classes, None], object)
    return Classification(
        nodes=graph.nodes,
        labels=names[np.minimum(native.labels, len(classes))],
        confidence=native.confidence,
        classes=classes,
        marginals=marginals,
        held_out_accuracy=summary["held_out_accuracy"],
        trust=summary["trust"],
        warnings=[*graph.warnings, *doubts, *native.warnings],
        summary=summary,
        _original_ids=graph._original_ids,
    )


def _write_classes(adata: Any, key: str, result: Classification) -> None:
    from pandas import Categorical

    adata.obs[key] = Categorical(result.labels.tolist())
    adata.obs[f"{key}_confidence"] = result.confidence
    adata.uns.pop(f"{key}_colors", None)


def classify(
    graph: Any,
    known: Any,
    *,
    probability: Any = None,
    features: Any = None,
    source: Column = None,
    target: Column = None,
    bipartite: bool = False,
    weight: Weight = True,
    duplicates: Duplicates = "auto",
    nodes: Iterable[Hashable] | None = None,
    key_added: str | None = "pottsbp_label",
    neighbors_key: str | None = None,
    obsp: str | None = None,
    seed: int = DEFAULTS.seed,
    threads: int | None = None,
    simd: Literal["auto", "sse2", "avx2", "avx512", "neon"] = DEFAULTS.simd,
    numa: Literal["auto", "interleave", "off"] = DEFAULTS.numa,
    deterministic: bool = DEFAULTS.deterministic,
    memory_limit: int | str | None = None,
    progress: bool | Callable[[Progress], object] = False,
) -> Classification:
    """Gives every node one of the classes that some are known to have.

    The same seed gives the same result at any thread count. The arguments that are not listed here
    are those of `detect`.

    Args:
        graph: What `detect` takes, or an AnnData object with a neighbours graph.
        known: A dict or series from nodes to labels, a sequence with a label for each node, or a
            data frame with the columns node, label and perhaps probability. None and NaN are no
            labels. For AnnData: the name of a column of `obs`.
        probability: How sure the labels are, in the same forms. What it lacks is 1.
        features: As for `detect`. For AnnData also a key of `obsm`, or "X".
        key_added: For AnnData: the column of `obs` that gets the labels, with their confidence in
            `key_added + "_confidence"`. None writes nothing.
        neighbors_key, obsp: For AnnData, as for `cluster_anndata`.

    Raises:
        TypeError, ValueError: An argument is malformed, no label is known, or a node has two.
        MemoryError: The work would not fit.
    """
    adata = graph if is_a(graph, "anndata", "AnnData") else None
    if adata is not None:
        graph, nodes = adjacency_of(adata, None, neighbors_key, obsp), None
        known, probability = (
            adata.obs[it].tolist() if isinstance(it, str) else it for it in (known, probability)
        )
        if hasattr(known, "items") or hasattr(probability, "items") or adata.obs_names.is_unique:
            nodes = adata.obs_names
        features = features_of(adata, features, np.ones(adata.n_obs, bool))
    if isinstance(memory_limit, str):
        memory_limit = size_in_bytes("memory_limit", memory_limit)
    options = _core.Options()
    set_options(options, seed=seed, threads=threads, simd=simd, numa=numa)
    set_options(options, deterministic=deterministic, memory_limit=memory_limit)

    started = time.perf_counter()
    names = None if nodes is None else name_list(nodes)
    reading = Reading(weight, duplicates, names, options.threads, source, target, bipartite)
    with keeping_warnings() as doubts:
        loaded = as_graph(graph, reading)
        classes, arrays = _known_arrays(known, probability, loaded)
        set_features(options, features, loaded)
    read_seconds = time.perf_counter() - started

    with native_callback(progress) as callback:
        native = _core.classify(loaded._native, arrays[0], arrays[1], arrays[2], options, callback)
    for warning in native.warnings:
        warn_caller(warning)
    summary = json.loads(_core.classification_json(loaded._native, options, native, read_seconds))
    result = _classification(native, classes, loaded, summary, doubts)
    if adata is not None and key_added is not None:
        _write_classes(adata, key_added, result)
    return result
