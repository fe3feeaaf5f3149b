"""The limit for any method: a plain write of as many bytes into fresh memory, or to a new file."""

import contextlib
import mmap
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from .case import THREADS, Job
from .inputs import Array

TYPES: dict[str, np.dtype[np.floating]] = {"f32": np.dtype(np.float32), "f64": np.dtype(np.float64)}
HUGE_PAGE = 2 << 20

_helpers = ThreadPoolExecutor(THREADS)


def fits(size: int, what: str) -> bool:
    is_room = bool(size < 0.8 * psutil.virtual_memory().available)
    if not is_room:
        print(f"skipping {what}: it needs {size / 1e9:.1f} GB of memory", file=sys.stderr)
    return is_room


def fill(entries: int, dtype: str, threads: int) -> Array:
    size = entries * TYPES[dtype].itemsize
    # Linux aligns a mapping to huge pages only if its length is a multiple of theirs.
    pages = mmap.mmap(-1, size + -size % HUGE_PAGE, access=mmap.ACCESS_COPY)
    # Only a hint, which some systems do not know.
    with contextlib.suppress(AttributeError, OSError):
        pages.madvise(mmap.MADV_HUGEPAGE)
    values = np.frombuffer(pages, TYPES[dtype], entries)
    own, *others = np.array_split(values, threads)
    writes = [_helpers.submit(part.fill, 1) for part in others]
    own.fill(1)
    for write in writes:
        write.result()
    return values


def job(entries: int, dtype: str, threads: int) -> Job:
    return Job("write", lambda: fill(entries, dtype, threads), dtype=dtype, threads=threads)


def to_disk(path: Path, size: int) -> None:
    piece = memoryview(np.random.default_rng(0).bytes(HUGE_PAGE))
    with path.open("xb") as file:
        for start in range(0, size, len(piece)):
            file.write(piece[: size - start])
    wait_for_disk(path)


def wait_for_disk(path: Path) -> float:
    """The seconds until the file has left the system's cache."""
    start = time.perf_counter()
    with path.open("rb+") as file:
        os.fsync(file.fileno())
    return time.perf_counter() - start
