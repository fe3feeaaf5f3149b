"""An array of any library, as the values and the frame that the loader takes."""

import sys
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Matrix, require_real
from ._xarray import Frame, bands_last, frame_of

# The values with NaN for what is hidden, the type that they had, and their frame.
Handed: TypeAlias = tuple[Matrix, str, Frame | None]


class Array(NamedTuple):
    """A private copy, with any bands last."""

    values: NDArray[Any]
    frame: Frame | None = None

    def handed(self) -> Handed:
        stored = self.values.dtype
        reals = self.values.astype(np.float32 if np.can_cast(stored, np.float32) else np.float64, copy=False)
        precision = f"float{min(8 * stored.itemsize, 64)}" if stored.kind == "f" else "integer"
        return np.require(np.ma.filled(reals, np.nan), requirements=["C", "A"]), precision, self.frame


def copy_of(name: str, array: ArrayLike, is_volume: bool) -> Array:
    source, frame = array, None
    if "xarray" in sys.modules and isinstance(array, sys.modules["xarray"].DataArray):
        raster = bands_last(name, array, is_volume)
        source, frame = raster.data, frame_of(raster, is_volume)
    values = computed(source)
    require_real(name, values)
    return Array(values.copy(), frame)


def computed(array: Any) -> NDArray[Any]:
    """Dask's arrays lose their masks in `asarray`."""
    values = array.compute() if hasattr(array, "dask") else array
    return values if np.ma.isMaskedArray(values) else np.asarray(values)
