"""The distances among sites on a mesh, by each method."""

from collections.abc import Iterator
from functools import partial

import geopairs

from . import inputs
from .case import THREADS, Case, Job, Timing
from .files import is_block
from .inputs import Array, Surface
from .settings import Settings, is_there

METHODS = ("auto", "elimination", "dijkstra")


def meshes(settings: Settings) -> Iterator[Timing]:
    surfaces = [inputs.sheet(settings.side(160))]
    if is_there(path := settings.surfaces / "conte69_32k_lh.gii"):
        surfaces.append(inputs.read_surface("left cortex", path, 300 if settings.quick else None))
    for surface in surfaces:
        for count in (10, 30, 100, 300, 1000):
            case = Case("meshes", surface, settings.count(count))
            is_right = partial(is_block, case, case.sources)
            jobs = [Job("geopairs", partial(_block, surface, case, name), name, check=is_right) for name in METHODS]
            yield from case.race(jobs, settings.runs(5))
            yield case.scipy_from_probes()


def _block(surface: Surface, case: Case, method: str) -> Array:
    prepared = geopairs.prepare_mesh(surface.vertices, surface.faces, edges_only=True, method=method, threads=THREADS)
    return prepared.rows(case.sources, targets=case.sources)
