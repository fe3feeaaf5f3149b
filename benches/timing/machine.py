"""What the timings were made on."""

import datetime
import platform
import re
import subprocess
from importlib.metadata import distributions
from pathlib import Path

import psutil


def describe() -> dict[str, object]:
    peers = ("scipy", "networkit", "rustworkx", "igraph", "scikit-image", "dijkstra3d", "scikit-fmm", "pygeodesic")
    return {
        "format": 1,
        "date": datetime.date.today(),
        "cpu": _cpu(),
        "cores": psutil.cpu_count(),
        "memory": f"{psutil.virtual_memory().total / 2**30:.0f} GiB",
        "os": f"{platform.system()} {platform.machine()}",
        "rustc": subprocess.check_output(["rustc", "--version"], text=True).split()[1],
        "python": platform.python_version(),
        **{name: found.version for name in ("geopairs", "numpy", *peers) for found in distributions(name=name)},
    }


def _cpu() -> str:
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", listing.read_text()) if listing.exists() else None
    return model[1] if model else platform.processor()
