"""Community detection by belief propagation on a Potts model.

result = pottsbp.detect(graph)
result.status, result.labels, result.confidence, result.communities()
"""

from typing import TYPE_CHECKING

from . import _core
from ._anndata import cluster_anndata
from ._classify import Classification, classify
from ._detect import detect
from ._files import read_graph
from ._graph import Graph
from ._neighbors import neighbors
from ._progress import Progress
from ._result import Community, Result
from ._tracker import Change, Tracker
from ._warning import DetectionWarning

__version__: str = _core.version
# Without PottsClustering, which would make `import *` need scikit-learn.
__all__ = [
    "Change",
    "Classification",
    "Community",
    "DetectionWarning",
    "Graph",
    "Progress",
    "Result",
    "Tracker",
    "classify",
    "cluster_anndata",
    "detect",
    "neighbors",
    "read_graph",
]

# Pickles and messages then hold the public names, which last.
for _name in __all__:
    globals()[_name].__module__ = __name__

if TYPE_CHECKING:
    from ._estimator import PottsClustering as PottsClustering
else:

    def __getattr__(name: str) -> type:
        if name != "PottsClustering":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._estimator import PottsClustering

        return PottsClustering
