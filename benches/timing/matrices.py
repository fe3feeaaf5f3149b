"""Whole rows of images and graphs, in memory."""

from collections.abc import Iterator
from functools import partial

import geopairs

from . import binding, inputs, rivals, write
from .case import THREADS, Case, Job, Timing
from .inputs import Array, Network, Picture
from .settings import Settings, is_there

METHODS = ("auto", "sweep", "dijkstra")


def images(settings: Settings) -> Iterator[Timing]:
    for size in (25, 64, 128, 192):
        side = settings.side(size)
        entries = side**4
        dtypes = [
            name for name, kind in write.TYPES.items() if write.fits(entries * kind.itemsize, f"{name} at {side}")
        ]
        # A virtual machine is very slow to hand out memory that it has never used.
        for dtype in dtypes[-1:]:
            write.fill(entries, dtype, THREADS)
        case = Case("images", inputs.camera(side))
        races = [(case, dtype, threads) for dtype in dtypes for threads in ((1, THREADS) if size < 192 else (THREADS,))]
        if size == 128:
            races += [(Case("images", make(side)), "f32", THREADS) for make in (inputs.noise, inputs.flat)]
        for each, dtype, threads in races:
            # A virtual machine also takes idle memory back, so the first runs of either job may be slow.
            runs = settings.runs(7 if size == 128 and threads == THREADS else 2)
            yield from each.race([each.ours("auto", dtype, threads), write.job(entries, dtype, threads)], runs)
        yield from case.race(rivals.jobs(case))


def graphs(settings: Settings) -> Iterator[Timing]:
    for network in _networks(settings):
        case = Case("graphs", network)
        is_exact = geopairs.prepare_graph(network.graph).dtype == write.TYPES["f32"]
        yield from case.race(case.ours(method, "f32" if is_exact else "f64") for method in METHODS)
        yield from case.race(rivals.jobs(case))


def sources(settings: Settings) -> Iterator[Timing]:
    case = Case("sources", inputs.camera(settings.side(2048)), 10)
    yield from (*case.race([case.ours("auto", "f64")]), case.scipy_from_probes())
    picture = inputs.camera(settings.side(256))
    for count in (1, 4, 16, 32, 64, 128, 512):
        case = Case("sources", picture, count)
        # These jobs are short, and the best of three left two runs of the same code 1.5 times apart.
        yield from case.race((case.ours(method, "f32") for method in METHODS), least_runs=settings.runs(9))


def strategies(settings: Settings) -> Iterator[Timing]:
    def fill(picture: Picture, strategy: str) -> Array | None:
        return geopairs.prepare_image(picture.pixels, dtype="f32", threads=1).trace(strategy, matrix=True).matrix

    cameras = [inputs.camera(settings.side(size)) for size in (25, 48, 64)]
    for picture in [*cameras, *map(inputs.reference, () if settings.quick else ("bumps", "hairpin", "random"))]:
        jobs = [Job("geopairs", partial(fill, picture, name), name, "f32", threads=1) for name in geopairs.STRATEGIES]
        yield from Case("strategies", picture).race(jobs)


def from_python(settings: Settings) -> Iterator[Timing]:
    example = settings.command.parent / "examples" / "time_matrix"
    yield from binding.compare(inputs.camera(settings.side(128)), example, rounds=settings.runs(2))


def _networks(settings: Settings) -> Iterator[Network]:
    for name in ("rome99.gr", "ca-GrQc.txt"):
        if is_there(settings.public / name):
            yield inputs.read_network(settings.public / name, 300 if settings.quick else None)
    yield inputs.knn(300 if settings.quick else 5000)
