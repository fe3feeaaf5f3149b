"""Sites, and the bytes of the file that would hold a user's table, labels or shapes."""

import csv
import io
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Vertices, require_real, vertices, warn
from ._xarray import Place, require_same_grid, unwrap

Id: TypeAlias = str | int
# Vertices, or those of one site after another and where each site's end.
Packed: TypeAlias = Vertices | tuple[Vertices, Vertices]


class Sites:
    """Named sets of vertices, in order, from `Prepared.sites`. A site is as near as the nearest of its vertices.

    `sites[id]` is one of them and `sites[[id, id]]` some, again as `Sites`.

    Attributes:
        ids: The id of each. They are integers if all of them can be, as labels are, and otherwise strings.
        vertices: The vertex numbers of each.
    """

    def __init__(self, ids: Sequence[Id], areas: Sequence[NDArray[np.intp]], input_shape: tuple[int, ...]) -> None:
        self.ids, self.vertices, self._input_shape = list(ids), list(areas), input_shape

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator["Sites"]:
        return (self._pick([place]) for place in range(len(self)))

    def __getitem__(self, ids: Id | Sequence[Id]) -> "Sites":
        places = {str(name): place for place, name in enumerate(self.ids)}
        return self._pick([places[str(name)] for name in np.ravel(np.asarray(ids, dtype=object))])

    def __repr__(self) -> str:
        return f"<geopairs.Sites {', '.join(map(repr, self.ids[:5]))}{f', … ({len(self)})' if len(self) > 5 else ''}>"

    def _pick(self, places: list[int]) -> "Sites":
        return Sites([self.ids[at] for at in places], [self.vertices[at] for at in places], self._input_shape)


Places: TypeAlias = ArrayLike | Sites


def unpacked(names: list[str], flat: Vertices, ends: list[int], input_shape: tuple[int, ...]) -> Sites:
    are_numbers = all(
        name.removeprefix("-").isdecimal() and len(name) < 19 and str(int(name)) == name for name in names
    )
    ids: list[Id] = [int(name) if are_numbers else name for name in names]
    return Sites(ids, np.split(flat.view(np.intp), ends[:-1]), input_shape)


def pack(places: Places | None, input_shape: tuple[int, ...], name: str = "sources") -> Packed:
    count = int(np.prod(input_shape))
    if not isinstance(places, Sites):
        return vertices(places, count, name)
    if places._input_shape != input_shape:
        raise ValueError(f"the sites are on an input of shape {places._input_shape}, but this one has {input_shape}")
    flat = vertices(np.concatenate([np.empty(0, np.intp), *places.vertices]), count, name)
    return flat, np.cumsum([len(area) for area in places.vertices], dtype=np.uintp)


def length(packed: Packed) -> int:
    return len(packed[1] if isinstance(packed, tuple) else packed)


def doubt_tuple(places: Places | None, input_shape: tuple[int, ...], name: str) -> None:
    if isinstance(places, tuple) and np.shape(places) == (len(input_shape),) and len(places) > 1:
        cell, remedy = tuple(map(int, places)), f"numpy.ravel_multi_index(cell, {input_shape})"
        warn(f"the {name} {cell} are read as {len(cell)} vertex numbers; for one cell pass {remedy}, or else a list")


def as_file(source: Any, input_shape: tuple[int, ...], place: Place | None) -> tuple[str, bytes | None]:
    """A name for messages and the bytes, or else the path of a real file."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source), None
    if (shapes := _geojson(source)) is not None:
        # JSON has no NaN, which pandas has for a missing value.
        plain = json.loads(json.dumps(shapes, default=_plain), parse_constant=lambda _: None)
        return "the shapes", json.dumps(plain).encode()
    if (
        isinstance(source, Mapping)
        or hasattr(source, "columns")
        or getattr(getattr(source, "dtype", None), "names", None)
    ):
        return "the table", _csv(source).encode()
    labels, frame = unwrap(source, len(input_shape) == 3)
    labels = np.ma.asarray(labels)
    require_real("labels", labels)
    if labels.shape not in (input_shape, (*input_shape, 1)):
        hint = "a table of points needs named columns, as in a dict or a DataFrame"
        raise ValueError(f"the labels have shape {labels.shape}, but the input has {input_shape}; {hint}")
    require_same_grid("the array of labels", frame, place, input_shape)
    buffer = io.BytesIO()
    np.save(buffer, labels.filled(0).reshape(input_shape).astype(np.float64))
    return "the labels", buffer.getvalue()


def _geojson(source: Any) -> dict[str, Any] | None:
    if hasattr(source, "__geo_interface__"):
        shapes = dict(source.__geo_interface__)
        # GeoPandas keeps the system beside the shapes.
        if hasattr(crs := getattr(source, "crs", None), "to_epsg") and crs is not None:
            shapes["crs"] = {"properties": {"name": f"EPSG:{code}" if (code := crs.to_epsg()) else crs.to_wkt()}}
        return shapes
    if isinstance(source, Mapping) and isinstance(source.get("type"), str):
        return dict(source)
    if isinstance(source, list | tuple) and source and _geojson(source[0]) is not None:
        return {"type": "FeatureCollection", "features": [_geojson(part) for part in source]}
    return None


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else str(value)


def _csv(table: Any) -> str:
    names = table.dtype.names if isinstance(table, np.ndarray) else getattr(table, "columns", table)
    columns = {str(name): np.ravel(np.asarray(table[name], dtype=object)) for name in names}
    if len({len(column) for column in columns.values()}) != 1:
        raise ValueError("a table of sites needs columns of one length")
    # An index that only counts the rows holds no ids.
    index = getattr(table, "index", None)
    if index is not None and hasattr(index, "dtype") and (index.name is not None or index.dtype.kind not in "iu"):
        is_place = str(index.name).lower() in ("label", "node", "vertex", "group")
        columns = columns | {
            key: np.asarray(index, object) for key in [str(index.name) if is_place else "id"] if key not in columns
        }
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(
        [columns, *zip(*(map(_field, column) for column in columns.values()), strict=True)]
    )
    return text.getvalue()


def _field(value: object) -> str:
    is_missing = value is None or str(value) == "<NA>" or (isinstance(value, float) and np.isnan(value))
    # A column of whole numbers with a gap in it has become floats.
    return (
        ""
        if is_missing
        else " ".join(str(int(value) if isinstance(value, float) and value.is_integer() else value).splitlines())
    )
