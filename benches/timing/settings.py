"""What a run is told."""

import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Settings:
    quick: bool
    public: Path
    surfaces: Path
    # The command line.
    command: Path
    # An earlier release of it, if one is to be timed beside it.
    previous: Path | None
    # A folder on a real disk, for the files of the jobs.
    scratch: Path

    def side(self, full: int) -> int:
        return min(full // 8 + 2, 24 + full // 512) if self.quick else full

    def count(self, full: int) -> int:
        return min(full, 40 + full // 1000) if self.quick else full

    def runs(self, full: int) -> int:
        return 1 if self.quick else full


def is_there(path: Path) -> bool:
    if not path.is_file():
        print(f"skipping {path.name}: it is not in {path.parent}", file=sys.stderr)
    return path.is_file()
