"""All pairs of geodesic distances on images, volumes, meshes and graphs.

>>> import geopairs
>>> geopairs.image_distances([[1, 2, 3]])[0].tolist()
[0.0, 3.0, 8.0]

`image_distances`, `mesh_distances` and `graph_distances` give the matrix in one call. `prepare_file`, `prepare_image`,
`prepare_mesh` and `prepare_graph` give a `Prepared` object, which answers questions about the matrix without storing
it. `objects` measures each object of a mask. `study` runs an experiment on the paper's strategies and your own.
"""

from ._answers import Bound, Extremes, Nearest
from ._api import (
    graph_distances,
    image_distances,
    mesh_distances,
    prepare_file,
    prepare_graph,
    prepare_image,
    prepare_mesh,
)
from ._generate import generate
from ._native import READINGS, STRATEGIES
from ._native import VERSION as __version__
from ._objects import Objects, objects
from ._prepared import Prepared
from ._sites import Sites
from ._study import Study, study
from ._trace import State, Trace

__all__ = [
    "READINGS",
    "STRATEGIES",
    "Bound",
    "Extremes",
    "Nearest",
    "Objects",
    "Prepared",
    "Sites",
    "State",
    "Study",
    "Trace",
    "__version__",
    "generate",
    "graph_distances",
    "image_distances",
    "mesh_distances",
    "objects",
    "prepare_file",
    "prepare_graph",
    "prepare_image",
    "prepare_mesh",
    "study",
]
