"""The same job from Python and from Rust."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from .case import Case, Disagreement, Job, Timing
from .inputs import Picture

REPEATS = 3


def compare(picture: Picture, example: Path, rounds: int) -> list[Timing]:
    case = Case("binding", picture)
    # Whole numbers, so the sum is exact in any order.
    checksum = picture.distances(dtype="f32").sum(dtype=np.float64)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "image.png")
        Image.fromarray(picture.pixels).save(path)
        command = [str(example), str(path), str(REPEATS)]
        python = case.ours("auto", "f32")
        rust = Job("geopairs-rust", lambda: subprocess.check_output(command), "auto", "f32")
        for _ in range(rounds):
            seconds, *checksums = map(float, rust.run().split())
            if checksums != [checksum] * REPEATS:
                raise Disagreement(f"the checksums from Rust are {checksums}, but Python's is {checksum}")
            rust.seconds.append(seconds)
            for _ in range(REPEATS):
                case.time(python)
    return [case.timing(python), case.timing(rust)]
