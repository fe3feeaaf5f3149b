"""A run of a strategy: what a user's own strategy sees, and the record at the end."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import Doubles, Matrix, vertex, vertices


@dataclass(frozen=True, eq=False)
class Trace:
    """The record of a strategy's run.

    Attributes:
        sources: The source of each propagation, in order.
        filling_rates: The share of pairs known after each propagation.
        setup: The propagations spent beforehand, which fill nothing: the paper's "+2".
        matrix: The distances that the run filled in, if they were asked for.
    """

    sources: NDArray[np.intp]
    filling_rates: NDArray[np.float64]
    setup: int
    matrix: Matrix | None

    @property
    def propagations(self) -> int:
        """The count without the set-up."""
        return len(self.sources)

    @property
    def corrected(self) -> int:
        """The count with the set-up."""
        return self.propagations + self.setup


@dataclass(frozen=True, eq=False)
class State:
    """What a strategy sees before it chooses a source. The arrays are flat, and its own to keep or to change.

    Attributes:
        known: For each of the N vertices, how many others it has a known distance to. It is finished at N - 1.
        unfinished: The vertices that are not, in rising order. There is at least one.
        distances: The last propagation's distances, or None before the first.
        sources: The sources so far, in order.
        filling_rate: The share of all pairs that is known.
    """

    known: NDArray[np.intp]
    unfinished: NDArray[np.intp]
    distances: Doubles | None
    sources: NDArray[np.intp]
    filling_rate: float


Strategy: TypeAlias = str | ArrayLike | Callable[[State], int | np.integer[Any]]
Chooser: TypeAlias = Callable[[NDArray[np.uint32], Doubles | None, float], int]


def chooser(strategy: Strategy, count: int) -> str | Chooser:
    """A strategy on so many vertices, as the native code takes it."""
    if isinstance(strategy, str):
        return strategy
    if callable(strategy):
        return _asking(strategy, count)
    if np.ndim(strategy) == 0:
        raise ValueError(f"a strategy is a name, a list of sources or a function, not {strategy!r}")
    return _following(vertices(strategy, count).tolist())


def _following(sources: list[int]) -> Chooser:
    rest = iter(sources)

    def choose(known: NDArray[np.uint32], _distances: Doubles | None, _rate: float) -> int:
        if (source := next(rest, None)) is None:
            raise ValueError(f"the {len(sources)} sources in the list do not finish the matrix: {_missing(known)}")
        return source

    return choose


def _asking(function: Callable[[State], int | np.integer[Any]], count: int) -> Chooser:
    sources: list[int] = []

    def choose(known: NDArray[np.uint32], distances: Doubles | None, rate: float) -> int:
        unfinished = np.flatnonzero(known < count - 1)
        answer: Any = function(State(known.astype(np.intp), unfinished, distances, np.array(sources, np.intp), rate))
        when = f"the strategy returned {answer!r} for propagation {len(sources) + 1}"
        if answer is None:
            raise ValueError(f"{when}, before the matrix was finished: {_missing(known)}")
        try:
            source = vertex(answer, count)
        except ValueError as error:
            raise ValueError(f"{when}: {error}") from None
        # Refusing a repeat ends every run within N propagations.
        if source in sources:
            raise ValueError(
                f"{when}, but that was a source before. A repeat fills nothing, so the matrix might never be finished; "
                "choose among state.unfinished"
            )
        sources.append(source)
        return source

    return choose


def _missing(known: NDArray[np.uint32]) -> str:
    lacking = len(known) - 1 - known.astype(np.int64)
    return f"{lacking.sum() // 2} pairs are still unknown, and vertex {lacking.argmax()} is the least filled"
