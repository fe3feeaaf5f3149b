"""A user's table, labels or shapes as a file would hold them, so that one reader serves all sites."""

import csv
import io
import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Handed, copy_of
from ._sites import as_text


def as_file(source: Any, input_shape: tuple[int, ...]) -> tuple[str, str | Handed | None]:
    """A name for messages and the content, or else the path of a real file."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source), None
    if (shapes := _geojson(source)) is not None:
        return "the shapes", json.dumps(shapes, default=_plain)
    if (
        isinstance(source, Mapping)
        or hasattr(source, "columns")
        or getattr(getattr(source, "dtype", None), "names", None)
    ):
        return "the table", _csv(source)
    # To ask a lazy array would compute it twice.
    is_lazy = getattr(source, "chunks", None) is not None
    if not is_lazy and np.asarray(source).dtype.kind not in "biuf":
        raise ValueError(f"sites must be a file, a table, shapes or an array of labels, not {type(source).__name__}")
    labels = copy_of("the labels", source, len(input_shape) == 3)
    if labels.values.shape not in (input_shape, (*input_shape, 1)):
        hint = "a table of points needs named columns, as in a dict or a DataFrame"
        raise ValueError(f"the labels have shape {labels.values.shape}, but the input has {input_shape}; {hint}")
    return "the labels", labels.handed()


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
        key = str(index.name).lower() if str(index.name).lower() in ("label", "node", "vertex", "group") else "id"
        if not {name.lower() for name in columns} & ({"id", "name"} if key == "id" else {key}):
            columns[key] = np.asarray(index, object)
    rows = zip(*(map(as_text, column) for column in columns.values()), strict=True)
    # The reader refuses a line break, as it must in an id. In another column, one does no harm.
    is_id = [name.lower() in ("id", "name", "group", "label") for name in columns]
    lines = (
        [field if keeps else " ".join(field.splitlines()) for field, keeps in zip(row, is_id, strict=True)]
        for row in rows
    )
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([columns, *lines])
    return text.getvalue()
