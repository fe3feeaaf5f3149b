"""True lengths: a table of objects, exact maps inside masks, and a cortex within a tolerance."""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
import skfmm
from scipy import ndimage
from skimage.graph import MCP_Geometric

import geopairs

from . import inputs, shapes, write
from .case import THREADS, Contest, Job, Timing, spread
from .inputs import Array, Picture
from .settings import Settings, is_there

EXACT_SOURCES = 32


def objects(settings: Settings) -> Iterator[Timing]:
    """The larger picture has ten times the objects on ten times the ground."""
    for side, count in [(256, 30)] if settings.quick else [(2048, 3000), (6476, 30_000)]:
        labels = shapes.fibres_and_grains(side, count)
        contest = Contest("objects", Picture("fibres and grains", labels), labels.size, np.arange(count))
        ours = partial(geopairs.objects, labels, threads=THREADS)
        jobs = [Job("geopairs", ours, check=partial(_are_estimated_by, _three_sweeps(labels)))]
        if count <= 3000:
            is_right = partial(_estimate, ours()["diameter"])
            jobs.append(Job("scikit-image", partial(_three_sweeps, labels), threads=1, check=is_right))
        yield from contest.race(jobs, settings.runs(5))


def _three_sweeps(labels: Array) -> Array:
    """As MorphoLibJ does: from the deepest pixel to the farthest, and on to the farthest from there, twice."""
    diameters = []
    for label, box in enumerate(ndimage.find_objects(labels), 1):
        is_inside = labels[box] == label
        costs = np.where(is_inside, 1.0, -1.0)
        distances = ndimage.distance_transform_cdt(is_inside)
        for _ in range(3):
            start = np.unravel_index(np.argmax(distances), costs.shape)
            distances = np.where(is_inside, MCP_Geometric(costs).find_costs([start])[0], 0)
        diameters.append(distances.max())
    return np.array(diameters)


def _estimate(diameters: Array, estimates: Array) -> bool:
    """Steps to 8 neighbours are up to 8% too long, and more round a bend. Three sweeps may miss the longest path."""
    ratios = estimates / diameters
    return bool(ratios.min() > 0.9 and ratios.max() < 1.2 and 1 < ratios.mean() < 1.08)


def _are_estimated_by(estimates: Array, table: geopairs.Objects) -> bool:
    return _estimate(table["diameter"], estimates)


def masks(settings: Settings) -> Iterator[Timing]:
    side = 128 if settings.quick else 2048
    yield from _map("pores", shapes.pores(side), settings.runs(5))
    yield from _map("2,000 specks", shapes.specks(side, 2000 / 2048**2), settings.runs(3))
    yield from _map("5% specks", shapes.specks(side, 0.05), settings.runs(3))


def _map(name: str, is_open: Array, runs: int) -> list[Timing]:
    rows, columns = np.indices(is_open.shape)
    parts = ndimage.label(is_open)[0]
    is_in_largest = parts == 1 + np.argmax(np.bincount(parts.ravel())[1:])
    from_middle = np.hypot(rows - len(is_open) / 2, columns - len(is_open) / 2)
    source = np.argmin(np.where(is_in_largest, from_middle, np.inf))
    start = np.unravel_index(source, is_open.shape)

    straight = np.hypot(rows - start[0], columns - start[1])
    by_steps = MCP_Geometric(np.where(is_open, 1.0, -1.0)).find_costs([start])[0]
    front = np.ma.masked_array(1.0 * (straight > 0), ~is_open)

    def ours() -> Array:
        prepared = geopairs.prepare_image(is_open, nodata=0, method="euclidean", threads=THREADS)
        return prepared.nearest([source]).distances.reshape(is_open.shape)

    def peer() -> Array:
        return np.asarray(skfmm.distance(front).filled(np.inf))

    def agree(exact: Array, estimate: Array) -> bool:
        """A string is between the straight line and the path of 8 neighbours, and fast marching is near it."""
        is_between = (straight <= exact * (1 + 1e-9)) & (exact <= by_steps * (1 + 1e-9))
        is_reached_alike = np.isfinite(exact) == np.isfinite(by_steps)
        excess = estimate[is_in_largest].sum() / exact[is_in_largest].sum() - 1
        return bool(is_between.all() and is_reached_alike.all() and -0.005 < excess < 0.1)

    jobs = [
        Job("geopairs", ours, "euclidean", check=partial(agree, estimate=peer())),
        Job("scikit-fmm", peer, threads=1, check=partial(agree, ours())),
    ]
    return Contest("masks", Picture(name, is_open), is_open.size, np.array([source])).race(jobs, runs)


def tolerance(settings: Settings) -> Iterator[Timing]:
    from pygeodesic.geodesic import PyGeodesicAlgorithmExact

    if not is_there(path := settings.surfaces / "conte69_32k_lh.gii"):
        return
    surface = inputs.read_surface("left cortex", path, 300 if settings.quick else None)
    count = len(surface.vertices)
    if not write.fits(8 * count**2, path.name):
        return
    sample = spread(np.arange(count), EXACT_SOURCES)
    algorithm = PyGeodesicAlgorithmExact(surface.vertices.astype(np.float64), surface.faces)

    def peer() -> Array:
        return np.array([algorithm.geodesicDistances(np.array([source]), None)[0] for source in sample])

    exact = peer()
    is_apart = (exact > 0) & np.isfinite(exact)

    def is_within(mean: float, worst: float, matrix: Array) -> bool:
        excess = 100 * (matrix[sample][is_apart] / exact[is_apart] - 1)
        print(f"too long by {excess.mean():.2f}% on average, and {excess.max():.2f}% at worst", file=sys.stderr)
        return bool(excess.min() > -1e-6 and excess.mean() <= mean and excess.max() <= worst)

    def ours(name: str, percent: float | None, mean: float, worst: float) -> Job:
        run = partial(geopairs.mesh_distances, surface.vertices, surface.faces, tolerance=percent, threads=THREADS)
        return Job("geopairs", run, name, check=partial(is_within, mean, worst))

    contest = Contest("tolerance", surface, count, np.arange(count))
    jobs = [ours("default", None, 5, 50), ours("tolerance 3", 3, 1, 10), ours("tolerance 1", 1, 0.25, 2)]
    yield from contest.race(jobs, settings.runs(2))
    near = geopairs.mesh_distances(surface.vertices, surface.faces, tolerance=1, sources=sample)
    is_near = partial(np.allclose, near, rtol=0.02)
    yield from contest.race([Job("pygeodesic", peer, threads=1, sample=sample, check=is_near)])
