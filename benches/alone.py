"""Runs one job for `timing/child.py`: `alone.py JOB ARGUMENTS.npz ANSWER.npz`.

It imports little, since its peak memory is taken for the job's.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

import geopairs

Array: TypeAlias = NDArray[Any]
Result: TypeAlias = tuple[Array, float]


def timed(call: Callable[[], Array]) -> Result:
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def eccentricity(pixels: Array) -> Result:
    return timed(lambda: geopairs.prepare_image(pixels).eccentricity())


def mean(pixels: Array) -> Result:
    return timed(lambda: geopairs.prepare_image(pixels).mean_distance())


def squared(pixels: Array, x: Array) -> Result:
    geopairs.prepare_image([[1]]).operator()
    return timed(lambda: geopairs.prepare_image(pixels).operator("squared") @ x)


def pairs(pixels: Array, a: Array, b: Array) -> Result:
    return timed(lambda: geopairs.prepare_image(pixels).pairs(a, b))


def isomap(pixels: Array) -> Result:
    sys.path.append(str(Path(__file__).parents[1] / "python" / "examples"))
    import isomap as example

    return timed(lambda: example.isomap(pixels))


def whole_rows(path: Array, sites: Array, sample: Array) -> Result:
    """The sites' columns of the sample's rows. The time of those rows is scaled up to all the sites."""
    import tifffile

    tifffile.imread(path.item())
    start = time.perf_counter()
    costs = tifffile.imread(path.item())
    prepared = geopairs.prepare_image(costs, metric="mean", step_length="euclidean", expected_rows=len(sites))
    out = np.empty((min(128, len(sample)), costs.size), prepared.dtype)
    prepared.rows([])
    preparation = time.perf_counter() - start

    def batch(first: int) -> Result:
        return timed(lambda: prepared.rows(sample[first : first + len(out)], out=out)[:, sites])

    blocks, seconds = zip(*map(batch, range(0, len(sample), len(out))), strict=True)
    # The first batch also pays for the pages of `out`, once.
    return np.concatenate(blocks), preparation + sum(seconds) + seconds[-1] * (len(sites) - len(sample)) / len(out)


if __name__ == "__main__":
    job, arguments, output = sys.argv[1:]
    # What Python imports on first use is no part of a job.
    geopairs.prepare_image([[1]]).rows()
    answer, seconds = globals()[job](**np.load(arguments))
    np.savez(output, answer=answer, seconds=seconds)
