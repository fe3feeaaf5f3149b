"""The weights of sites, or of their pairs, in the order of the sites."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Doubles, require_real
from ._sites import as_text

Weights: TypeAlias = ArrayLike | Mapping[Any, float] | None


def in_order(weights: Weights, ids: Sequence[str]) -> Doubles | None:
    """A vector or a square matrix, with NaN for what is missing. Labelled weights are matched to the `ids`."""
    if weights is None:
        return None
    if isinstance(weights, str):
        raise ValueError(f"weights must be numbers; to read them from a column, use sites(..., weight={weights!r})")
    if hasattr(weights, "toarray"):
        weights = weights.toarray()
    axes = [weights] if isinstance(weights, Mapping) else _labelled_axes(weights, ids)
    values: NDArray[Any] = np.ma.asarray(list(weights.values()) if isinstance(weights, Mapping) else weights)
    if values.dtype == object:
        values = np.ma.asarray(np.vectorize(lambda value: float(as_text(value) or "nan"), [float])(values))
    require_real("weights", values)
    numbers = np.asarray(np.ma.filled(values.astype(np.float64, copy=False), np.nan))
    for axis, labels in enumerate(axes):
        numbers = numbers.take(_places(labels, ids), axis)
    if numbers.shape not in ((len(ids),), (len(ids), len(ids))):
        shapes = f"({len(ids)},) or ({len(ids)}, {len(ids)})"
        raise ValueError(f"the weights have shape {numbers.shape}, but {len(ids)} sites need {shapes}")
    return np.require(numbers, requirements=["C", "A"])


def _labelled_axes(weights: Any, ids: Sequence[str]) -> list[Iterable[object]]:
    """Those of a Series or a DataFrame, unless they only count the rows, or did before some were dropped."""

    def holds_ids(index: Any) -> bool:
        if index.name is not None or index.dtype.kind not in "iu":
            return True
        return list(index) != list(range(len(index))) and set(ids) <= set(map(str, index))

    axes = getattr(weights, "axes", [])
    return axes if any(map(holds_ids, axes)) else []


def _places(labels: Iterable[object], ids: Sequence[str]) -> list[int]:
    places: dict[str, int] = {}
    for place, label in enumerate(map(as_text, labels)):
        if places.setdefault(label, place) != place:
            raise ValueError(f'the weights name site "{label}" twice')
    if (missing := next((name for name in ids if name not in places), None)) is not None:
        raise ValueError(f'the weight of site "{missing}" is missing, since none has that label')
    return [places[name] for name in ids]
