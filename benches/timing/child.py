"""Jobs in a process of their own, whose peak memory is then the job's."""

import subprocess
import sys
from pathlib import Path

import numpy as np

from .case import Measured
from .inputs import ROOT, Array

ANSWER = "answer.npy"

# On Linux a child inherits its parent's peak, so a small process stands between the benchmark and the job.
_GO_BETWEEN = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(seconds, peak * (1 if sys.platform == "darwin" else 1024))
"""


def command(program: Path, folder: Path, *arguments: object) -> Measured:
    """`geopairs distances`, from its start to its exit."""
    output = folder / ANSWER
    output.unlink(missing_ok=True)
    seconds, peak_bytes = measure(program, "distances", *arguments, "-o", output)
    return Measured(np.load(output, mmap_mode="r"), seconds, peak_bytes)


def python(job: str, folder: Path, **arguments: Array | int | str) -> Measured:
    """A function of `alone.py`. The interpreter's memory counts, but not its time to start."""
    np.savez(folder / "job.npz", allow_pickle=False, **arguments)
    _, peak_bytes = measure(
        sys.executable, ROOT / "benches" / "alone.py", job, folder / "job.npz", folder / "answer.npz"
    )
    with np.load(folder / "answer.npz") as result:
        return Measured(result["answer"], float(result["seconds"]), peak_bytes)


def measure(*words: object) -> tuple[float, int]:
    """The seconds and the peak bytes of any program."""
    run = subprocess.run([sys.executable, "-S", "-c", _GO_BETWEEN, *map(str, words)], capture_output=True, text=True)
    if run.returncode:
        print(run.stderr, file=sys.stderr)
        raise subprocess.CalledProcessError(run.returncode, " ".join(map(str, words)))
    seconds, peak_bytes = run.stdout.split()
    return float(seconds), int(peak_bytes)
