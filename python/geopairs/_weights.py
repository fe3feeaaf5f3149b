"""The weights of sites, or of their pairs, in the order of the sites."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Doubles, require_real, warn
from ._sites import as_text

Weights: TypeAlias = ArrayLike | Mapping[Any, float] | None


def in_order(weights: Weights, ids: Sequence[str], table: Any) -> Doubles | None:
    """A vector or a square matrix, with NaN for what is missing. Labelled weights are matched to the `ids`, or to the
    rows of the `table` that the sites came from."""
    if weights is None:
        return None
    if isinstance(weights, str):
        raise ValueError(f"weights must be numbers; to read them from a column, use sites(..., weight={weights!r})")
    if (
        hasattr(weights, "indexes")
        and hasattr(weights, "to_pandas")
        and any(set(ids) <= set(map(as_text, it)) for it in weights.indexes.values())
    ):
        weights = weights.to_pandas()
    if hasattr(weights, "toarray"):
        weights = weights.toarray()
    axes = [weights] if isinstance(weights, Mapping) else getattr(weights, "axes", [])
    keys = ids if isinstance(weights, Mapping) or not axes else _keys(weights, ids, table)
    values: NDArray[Any] = np.ma.asarray(list(weights.values()) if isinstance(weights, Mapping) else weights)
    if values.dtype == object:
        values = np.ma.asarray(np.vectorize(lambda value: float(as_text(value) or "nan"), [float])(values))
    require_real("weights", values)
    numbers = np.asarray(np.ma.filled(values.astype(np.float64, copy=False), np.nan))
    for axis, labels in enumerate(axes if keys else []):
        numbers = numbers.take(_places(labels, keys), axis)
    if numbers.shape not in ((len(ids),), (len(ids), len(ids))):
        shapes = f"({len(ids)},) or ({len(ids)}, {len(ids)})"
        raise ValueError(f"the weights have shape {numbers.shape}, but {len(ids)} sites need {shapes}")
    return np.require(numbers, requirements=["C", "A"])


def _keys(weights: Any, ids: Sequence[str], table: Any) -> Sequence[str]:
    """The label of each site in a Series or a DataFrame, or none if the weights only follow the sites' order."""
    labels = list(map(as_text, weights.index))
    is_bare = all(axis.name is None and axis.dtype.kind in "iu" for axis in weights.axes)
    only_counts = is_bare and all(list(axis) == list(range(len(axis))) for axis in weights.axes)
    readings: dict[str, Sequence[str]] = {}
    rows = [] if table is None else list(map(as_text, table.index))
    # A column of a table has a name.
    if rows and weights.ndim == 1 and weights.name is not None and weights.index.is_unique and set(rows) <= set(labels):
        readings["row"] = rows
    if set(ids) <= set(labels):
        readings["id"] = ids
    if is_bare and len(labels) == len(ids):
        readings["order"] = labels

    # A reading that gives the table's own column is the right one.
    own = table[weights.name].tolist() if "row" in readings and weights.name in table else None
    by_label = dict(zip(labels, np.asarray(weights).tolist(), strict=True)) if own else {}
    likeliest = [name for name, keys in readings.items() if own and [by_label[key] for key in keys] == own]
    if only_counts and rows != list(ids):
        likeliest += ["order", "row", "id"]
    elif is_bare and labels != list(ids):
        likeliest += ["row", "id", "order"]
    else:
        likeliest += ["id", "row"]
    taken = next((name for name in likeliest if name in readings), "order" if is_bare else "id")
    keys = readings.get(taken, ids)
    if others := [name for name, other in readings.items() if list(other) != list(keys)]:
        remedy = "a column goes by the rows of the sites' table, a dict by id, and an array by order"
        warn(f"the weights are matched to the sites by {taken}, and not by {' or '.join(others)}; {remedy}")
    return [] if taken == "order" else keys


def _places(labels: Iterable[object], ids: Sequence[str]) -> list[int]:
    places: dict[str, int] = {}
    for place, label in enumerate(map(as_text, labels)):
        if places.setdefault(label, place) != place:
            raise ValueError(f'the weights name site "{label}" twice')
    if (missing := next((name for name in ids if name not in places), None)) is not None:
        raise ValueError(f'the weight of site "{missing}" is missing, since none has that label')
    return [places[name] for name in ids]
