"""Rasters as xarray holds them. Reading one needs no import, so xarray stays optional."""

import re
import sys
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import extra, warn

# GDAL's six numbers, and a coordinate system.
Place: TypeAlias = tuple[tuple[float, ...] | list[float], str | None]

_X, _Y = ("x", "lon", "longitude", "easting"), ("y", "lat", "latitude", "northing")


class Frame(NamedTuple):
    """What a DataArray says beside its values."""

    dims: tuple[Any, ...]
    # An `xarray.Dataset` without variables.
    coords: Any
    place: Place | None
    grid_mapping: str | None


def unwrap(array: ArrayLike, is_volume: bool = False) -> tuple[ArrayLike, Frame | None]:
    """A DataArray as a masked array with its bands last. Anything else stays as it is."""
    if "xarray" not in sys.modules or not isinstance(array, sys.modules["xarray"].DataArray):
        return array, None
    raster: Any = array
    axes = 3 if is_volume else 2
    if raster.ndim == axes + 1 and (raster.dims[0] == "band" or (len(raster) == 1 and _axis(raster[raster.dims[-1]]))):
        raster = raster.transpose(..., raster.dims[0])
    values = raster.to_numpy()
    fills = [raster.attrs.get(name) for name in ("_FillValue", "missing_value", "nodata", "nodatavals")]
    hidden = np.zeros(values.shape, np.bool_)
    for fill in (each for some in fills for each in np.ravel(some) if isinstance(each, int | float | np.number)):
        with np.errstate(over="ignore"):
            hidden |= values == (values.dtype.type(fill) if values.dtype.kind == "f" else fill)
    if np.any(np.ravel(raster.attrs.get("scale_factor", 1)) != 1) or np.any(
        np.ravel(raster.attrs.get("add_offset", 0)) != 0
    ):
        warn("the array's values are read as stored; open it with mask_and_scale=True to apply its scale and offset")
    dims = raster.dims[:axes]
    coords = raster.coords.to_dataset().drop_dims(raster.dims[axes:], errors="ignore").copy(deep=True)
    mapping = raster.encoding.get("grid_mapping", raster.attrs.get("grid_mapping", "spatial_ref"))
    place = _place(raster, mapping) if len(dims) == 2 else None
    return np.ma.masked_array(values, hidden), Frame(dims, coords, place, mapping if mapping in coords else None)


def require_same_grid(name: str, frame: Frame | None, place: Place | None, shape: tuple[int, ...]) -> None:
    if frame and frame.place and place and (cause := _native.mismatch(frame.place, place, *shape[:2])):
        raise ValueError(f"{name} {cause}; rio.reproject_match puts it on the same grid")


def doubt_spacing(frame: Frame, is_walked: bool) -> None:
    """For an array whose spacing is to come from its coordinates."""
    axes = [frame.coords[dim] for dim in frame.dims if dim in frame.coords]
    if frame.place and frame.place[1] == "EPSG:4326" and axes and _axis(axes[0]) == "X":
        raise ValueError("the array's rows must follow the parallels; transpose it")
    units = {_unit(axis) for axis in axes} - {"", "m", "metre", "metres", "meter", "meters"}
    if is_walked and units and frame.place and not frame.place[1]:
        warn(f"the array's coordinates are in {units.pop()}, but a slope takes them for metres; pass a spacing")


def _unit(coordinate: Any) -> str:
    return str(coordinate.attrs.get("units", "")).lower()


def _axis(coordinate: Any) -> str | None:
    name = str(coordinate.name).lower()
    return "X" if name in _X else "Y" if name in _Y else None


def _place(raster: Any, mapping: str) -> Place | None:
    """The coordinates count before a stored transform, which a slice of the array leaves as it was."""
    about = raster.coords[mapping].attrs if mapping in raster.coords else {}
    stored = [
        float(number) for number in re.findall(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?", str(about.get("GeoTransform", "")))
    ]
    stored = stored if len(stored) == 6 else []
    axes = [raster[dim] for dim in raster.dims[:2]]
    are_degrees = all(str(axis.name).lower()[:3] in ("lat", "lon") or _unit(axis).startswith("degree") for axis in axes)
    crs = about.get("crs_wkt") or about.get("spatial_ref") or raster.attrs.get("crs")
    crs = str(crs) if crs else "EPSG:4326" if are_degrees else None
    # GDAL gives this to a raster that has no place.
    if crs is None and stored == [0, 1, 0, 0, 0, 1]:
        return None
    if not all(dim in raster.coords and raster[dim].dtype.kind in "iuf" for dim in raster.dims[:2]):
        return (stored, crs) if stored else None
    transform = [0.0] * 6
    for axis, dim in enumerate(raster.dims[:2]):
        first = 0 if (_axis(axes[axis]) or "YX"[axis]) == "X" else 3
        centres, known = raster[dim].to_numpy().astype(float), stored[1 if first == 0 else 5] if stored else 0.0
        step = (centres[-1] - centres[0]) / (len(centres) - 1) if len(centres) > 1 else known
        if not step or not np.allclose(np.diff(centres), step, rtol=0.01, atol=0):
            return None
        step = known if np.isclose(step, known, rtol=1e-9, atol=0) else step
        transform[first], transform[first + 2 - axis] = centres[0] - step / 2, step
        if stored and abs(transform[first] - stored[first]) < 1e-6 * abs(step):
            transform[first] = stored[first]
    return (transform, crs) if transform[1] * transform[5] != transform[2] * transform[4] else None


def wrap(values: NDArray[Any], name: str | None, frame: Frame | None, place: Place | None) -> Any:
    """A DataArray on the input's own coordinates, or on those that rioxarray would give its file."""
    with extra("xarray"):
        import xarray

        if place and (not frame or place[1]):
            import rioxarray  # noqa: F401
    if values.dtype.kind == "f":
        values = np.where(np.isinf(values), np.nan, values)
    attrs = (
        {"_FillValue": np.nan} if values.dtype.kind == "f" else {"_FillValue": -1} if values.dtype.kind == "i" else {}
    )
    if frame:
        raster = xarray.DataArray(values, frame.coords.coords, frame.dims, name, attrs)
        raster.encoding = {"grid_mapping": frame.grid_mapping} if frame.grid_mapping else {}
        if place and place[1] and not frame.grid_mapping:
            # By these, rioxarray knows axes of any name.
            axes = {
                dim: raster[dim].assign_attrs(axis=_axis(raster[dim]) or axis)
                for dim, axis in zip(frame.dims, "YX", strict=True)
            }
            return raster.assign_coords(axes).rio.write_crs(place[1])
        return raster
    raster = xarray.DataArray(
        values, None, ("z", "y", "x")[-values.ndim :] if values.ndim > 1 else "vertex", name, attrs
    )
    if not place:
        return raster
    from affine import Affine

    (left, across, skew, top, tilt, down), crs = place
    if not skew and not tilt:
        rows, columns = (np.arange(side) for side in values.shape)
        raster = raster.assign_coords(y=rows * down + (down / 2 + top), x=columns * across + (across / 2 + left))
    raster.rio.write_transform(Affine.from_gdal(*place[0]), inplace=True)
    return raster.rio.write_crs(crs, inplace=True) if crs else raster
