"""The files of timings. Each suite replaces its own rows, and leaves the others' alone."""

import csv
from collections.abc import Iterable
from pathlib import Path

from .case import Timing


def other_machine(folder: Path, machine: dict[str, object]) -> str | None:
    """How the machine of the stored timings differs, if it does. One page must not mix two."""
    stored = {row["key"]: row["value"] for row in _read(folder / "machine.csv")}
    keys = [key for key in ("cpu", "cores", "os") if stored and stored.get(key) != str(machine[key])]
    return ", ".join(f"{key} {stored.get(key)}" for key in keys) or None


def save(folder: Path, suite: str, timings: list[Timing], machine: dict[str, object]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    stored = [] if other_machine(folder, machine) else _read(folder / "timings.csv")
    place = next((place for place, row in enumerate(stored) if row["suite"] == suite), len(stored))
    others = [[row.get(name) for name in Timing._fields] for row in stored if row["suite"] != suite]
    _write(folder / "timings.csv", [Timing._fields, *others[:place], *timings, *others[place:]])
    _write(folder / "machine.csv", [("key", "value"), *machine.items()])


def _read(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.exists() else []


def _write(path: Path, rows: Iterable[Iterable[object]]) -> None:
    draft = path.with_name(f".{path.name}")
    with draft.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    draft.replace(path)
