"""The answers that have several parts."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arguments import Doubles


class Nearest(NamedTuple):
    """For each vertex, its nearest source.

    Attributes:
        distances: The distance from that source, or infinity if none reaches the vertex.
        which: That source's place in the list, or -1. Of several that are equally near, it is the first, but a
            source's own vertex is its own unless an earlier source is the same vertex.
    """

    distances: Doubles
    which: NDArray[np.intp]


class Extremes(NamedTuple):
    """The longest geodesic, and the most central vertex. Ties go to the lowest vertex.

    Attributes:
        diameter: The greatest finite distance.
        ends: The start and the end of a geodesic of that length.
        radius: The eccentricity of the centre.
        centre: The vertex of least eccentricity in the largest set of vertices that all reach each other.
    """

    diameter: float
    ends: tuple[int, int]
    radius: float
    centre: int


@dataclass(frozen=True, eq=False)
class Bound:
    """How few propagations can give every pair.

    Attributes:
        lower_bound: No strategy needs fewer than this.
        best_cover: The fewest that were found to be enough, with `fill="all"`.
        sources: That many vertices, which are enough.
    """

    lower_bound: int
    best_cover: int
    sources: NDArray[np.intp]
