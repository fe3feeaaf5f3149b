"""Private copies of the user's image, sparse matrix or mesh: what a graph is built from, and what a pickle holds.

A default in a class's body serves the pickles that were made before that attribute existed.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Matrix, require_real, undefined, vertices, warn
from ._files import File, Name, is_from_file, slope_name
from ._xarray import Frame, Place, doubt_spacing, require_same_grid, unwrap

_PART = 1 << 16

# The name of a rule or of a file, or pairs of a slope and a speed.
Slope: TypeAlias = Name | ArrayLike


class SparseMatrix(Protocol):
    """Any of SciPy's sparse arrays and matrices."""

    def tocoo(self) -> Any: ...


@dataclass
class Steps:
    """How pixels or voxels are joined."""

    metric: str | None
    connectivity: int | str
    step_length: str | None
    spacing: Sequence[float] | str | None
    no_corner_cutting: bool
    is_volume: bool = False
    slope: Slope | None = None
    plane_spacing: float | None = None
    spacing_from_file: bool = False

    def __post_init__(self) -> None:
        if self.slope is not None and self.metric is not None:
            raise ValueError("a slope sets the cost of a step; leave out metric")
        self.spacing_from_file = is_from_file(self.spacing) or (self.slope is not None and self.spacing is None)
        self.spacing, self.slope = None if self.spacing_from_file else self.spacing, _slope(self.slope)
        self.metric, self.connectivity = "sum" if self.metric is None else str(self.metric), str(self.connectivity)
        self.no_corner_cutting, self.is_volume = bool(self.no_corner_cutting), bool(self.is_volume)
        if self.connectivity in ("18", "26") and not self.is_volume:
            raise ValueError(f"only a voxel has {self.connectivity} neighbours; pass volume=True for a volume")
        if self.spacing is not None:
            if np.shape(self.spacing) != (2 + self.is_volume,):
                wanted = "three numbers, between planes," if self.is_volume else "two numbers,"
                hint = "; pass volume=True for a volume" if np.shape(self.spacing) == (3,) else ""
                raise ValueError(f"spacing must be {wanted} between rows and between columns, not {self.spacing}{hint}")
            self.plane_spacing = float(self.spacing[0]) if self.is_volume else None
            self.spacing = (float(self.spacing[-2]), float(self.spacing[-1]))


def _slope(slope: Slope | None) -> Slope | None:
    if slope is None or isinstance(slope, str | os.PathLike):
        return None if slope is None else slope_name(slope)
    table: Any = slope
    if hasattr(table, "columns"):
        if sorted(map(str, table.columns)) != ["slope", "speed"]:
            raise ValueError(
                "the columns must be slope and speed, in rise over run and km/h; a file may have other units"
            )
        table = table[["slope", "speed"]]
    rows = np.asarray(table, dtype=np.float64)
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise ValueError('slope must be "tobler", "naismith", a file, or rows of a slope and a speed in km/h')
    return sorted((float(slope), float(speed)) for slope, speed in rows)


class Cells(NamedTuple):
    """An image or a volume as Rust takes it."""

    # Planes × rows × columns × bands.
    values: Matrix
    walls: NDArray[np.bool_] | None
    is_volume: bool
    nodata: float | None
    # The type that the values had, which says how `nodata` was rounded.
    precision: str
    steps: Steps
    friction: Matrix | None
    place: Place | None


class Pixels:
    """An image or a volume."""

    nodata: float | None = None
    friction: Matrix | None = None
    frame: Frame | None = None

    def __init__(
        self, image: ArrayLike, mask: ArrayLike | None, nodata: float | None, steps: Steps, friction: ArrayLike | None
    ) -> None:
        image, self.frame = unwrap(image, steps.is_volume)
        values = _with_bands("the volume" if steps.is_volume else "the image", np.asarray(image), steps.is_volume)
        self.walls = np.zeros(values.shape[:-1], dtype=np.bool_)
        if isinstance(image, np.ma.MaskedArray):
            self.walls |= np.ma.getmaskarray(image).reshape(values.shape).any(axis=-1)
        if mask is not None:
            levels, is_undefined = self._companion("the mask", mask, steps.is_volume)
            self.walls |= ~levels.any(axis=-1) | is_undefined
        if steps.slope is None and friction is not None:
            raise ValueError("friction multiplies the times of a slope; pass that too")
        if steps.slope is not None and (steps.is_volume or values.shape[-1] != 1):
            raise ValueError(f"a slope needs an image with one band of elevations, not the shape {np.shape(image)}")
        if friction is not None:
            levels, is_undefined = self._companion("the friction", friction, False)
            if levels.shape[-1] != 1:
                raise ValueError(f"the friction must have one band, not {levels.shape[-1]}")
            self.friction = np.where(is_undefined, np.nan, levels[..., 0].astype(np.float64))
        if steps.spacing_from_file and self.frame:
            doubt_spacing(self.frame, is_walked=steps.slope is not None)
        if steps.spacing_from_file and self.place is None:
            taker = 'spacing="file"' if steps.slope is None else "a slope without a spacing"
            raise ValueError(f"{taker} needs a DataArray with evenly spaced coordinates; pass spacing=(y, x)")
        self.values = values.copy()
        self.nodata = None if nodata is None else float(nodata)
        self.steps = steps
        self.vertex_count: int = self.walls.size
        self._warn_of_likely_mistakes()

    @property
    def place(self) -> Place | None:
        return self.frame.place if self.frame else None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.walls.shape

    def _companion(self, name: str, array: ArrayLike, is_volume: bool) -> tuple[NDArray[Any], NDArray[np.bool_]]:
        """The bands of an array on the image's grid, and where it has no value."""
        if isinstance(array, str | os.PathLike):
            raise ValueError(f"{name} must be an array here; prepare_file takes the names of files")
        array, frame = unwrap(array, is_volume)
        levels = _with_bands(name, np.asarray(array), is_volume)
        if levels.shape[:-1] != self.shape:
            raise ValueError(f"{name} has shape {levels.shape[:-1]}, but the image has {self.shape}")
        require_same_grid(name, frame, self.place, self.shape)
        return levels, np.asarray(undefined(array).reshape(levels.shape).any(axis=-1))

    def cells(self) -> Cells:
        stored, is_volume = self.values.dtype, self.steps.is_volume
        precision = f"float{min(8 * stored.itemsize, 64)}" if stored.kind == "f" else "integer"
        values = np.require(self.values, np.float32 if np.can_cast(stored, np.float32) else np.float64, ["C", "A"])
        values, walls = (values, self.walls) if is_volume else (values[None], self.walls[None])
        friction = None if self.friction is None else np.require(self.friction, requirements=["C", "A"])
        hidden = walls if walls.any() else None
        return Cells(values, hidden, is_volume, self.nodata, precision, self.steps, friction, self.place)

    def _warn_of_likely_mistakes(self) -> None:
        is_in_cells = self.steps.spacing is None and not self.steps.spacing_from_file
        if is_in_cells and self.place and self.place[1] and not np.allclose(np.abs(self.place[0])[[1, 5]], 1):
            warn('distances are in cells; spacing="file" measures them on the ground')
        if self.values.ndim == 3 and 0 < 8 * len(self.values) <= min(self.values.shape[1:]):
            rows, columns, bands = self.values.shape
            warn(
                f"the array is read as {rows} row(s) of {columns} columns with {bands} bands; if its bands come "
                "first, as from rasterio, pass numpy.moveaxis(image, 0, -1), and for a volume pass volume=True"
            )
        may_have_limits = self.nodata is None and self.values.dtype.kind == "f" and self.values.itemsize >= 4
        if may_have_limits and (value := self._first_limit()) is not None:
            warn(f"the value {value:.6g} is read as a cost; if it stands for no data, pass nodata={value:.6g}")

    def _first_limit(self) -> float | None:
        """The first value at a limit of float32 that is not in a wall."""
        cells, walls = self.values.reshape(-1, self.values.shape[-1] or 1), self.walls.ravel()
        # A part at a time stays in the cache.
        for start in range(0, len(cells), _PART):
            part = cells[start : start + _PART]
            if (is_limit := np.abs(part) >= 3.4e38).any():
                is_limit &= (np.abs(part) <= np.finfo(np.float32).max) & ~walls[start : start + _PART, None]
                if is_limit.any():
                    return float(part[is_limit][0])
        return None


class _Realigned:
    def __setstate__(self, state: dict[str, Any]) -> None:
        # Dask unpickles an array where it lies in the message, and Rust reads only aligned numbers.
        for name, value in state.items():
            setattr(self, name, np.require(value, requirements="A") if isinstance(value, np.ndarray) else value)


class Arcs(_Realigned):
    """A sparse matrix of costs."""

    directed = False

    def __init__(self, matrix: SparseMatrix, symmetrize: bool, directed: bool) -> None:
        if not hasattr(matrix, "tocoo"):
            raise ValueError(
                f"the graph must be a SciPy sparse array or matrix, not {type(matrix).__name__}; "
                "scipy.sparse.csgraph.csgraph_from_dense makes one from a dense array"
            )
        if symmetrize and directed:
            raise ValueError("directed=True keeps the directions that symmetrize=True drops; pass only one")
        # Unlike the other formats, COO keeps repeated entries apart instead of adding them up.
        entries = matrix.tocoo()
        if len(entries.shape) != 2 or entries.shape[0] != entries.shape[1]:
            raise ValueError(f"the graph's matrix must be square, not of shape {entries.shape}")
        require_real("the graph", entries.data)
        self.tails, self.heads = entries.row.astype(np.uintp), entries.col.astype(np.uintp)
        self.costs = entries.data.astype(np.float64)
        self.symmetrize, self.directed = bool(symmetrize), bool(directed)
        self.vertex_count = int(entries.shape[0])


class Mesh(_Realigned):
    """A surface of triangles."""

    def __init__(self, points: ArrayLike, faces: ArrayLike, mask: ArrayLike | None, edges_only: bool) -> None:
        places, corners = np.asarray(points), np.asarray(faces)
        require_real("vertices", places)
        if places.ndim != 2 or places.shape[1] not in (2, 3):
            raise ValueError(f"vertices must have 2 or 3 coordinates in each row, not the shape {places.shape}")
        if corners.ndim != 2 or corners.shape[1] != 3:
            raise ValueError(f"faces must have a triangle's 3 corners in each row, not the shape {corners.shape}")
        if corners.dtype.kind not in "iu":
            raise ValueError(f"faces must be integers, not {corners.dtype}")
        self.vertex_count = len(places)
        self.points = np.zeros((len(places), 3))
        self.points[:, : places.shape[1]] = places
        self.faces = vertices(corners.ravel(), len(places)).reshape(-1, 3)
        if mask is not None and np.shape(mask) != (len(places),):
            raise ValueError(f"the mask has shape {np.shape(mask)}, but the mesh has {len(places)} vertices")
        self.mask = None if mask is None else ~undefined(mask) & (np.asarray(mask) != 0)
        self.edges_only = bool(edges_only)


Source: TypeAlias = File | Pixels | Arcs | Mesh


def _with_bands(name: str, values: NDArray[Any], is_volume: bool) -> NDArray[Any]:
    """The values with a last axis for the bands."""
    require_real(name, values)
    axes, count = ("planes × rows × columns", 3) if is_volume else ("rows × columns", 2)
    if values.ndim not in (count, count + 1):
        raise ValueError(f"{name} must be {axes} or {axes} × bands, not of shape {values.shape}")
    return values[..., None] if values.ndim == count else values
