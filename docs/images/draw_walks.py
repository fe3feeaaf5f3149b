"""Makes the samples of docs/areas.md and docs/slopes.md, which are invented, and those pages' pictures.

Usage: draw_walks.py BINARY
"""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import rasterio
from draw_sites import DOCS, HEIGHT, PLACE, WIDTH, follow_page
from numpy.typing import NDArray
from rasterio.plot import plotting_extent
from scipy.ndimage import gaussian_filter

# The row and column of each one's middle, and its half height and half width.
PATCHES = {1: (22, 20, 13, 12), 2: (92, 20, 18, 9), 3: (14, 112, 7, 26), 4: (104, 128, 9, 20), 5: (68, 74, 8, 6)}
VILLAGES = {"Harbour": (96, 27), "Ford": (30, 52), "Summit": (48, 118)}
PEOPLE = {"Harbour": 900, "Ford": 250, "Summit": 40}
BOX = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1}


def write_samples() -> None:
    """Five woods on the landscape of costs, and a mountain by the sea with three villages."""
    rows, columns = np.mgrid[:HEIGHT, :WIDTH]
    rough = gaussian_filter(np.random.default_rng(1).normal(size=rows.shape), 4)
    rough /= rough.std()
    patches = np.zeros(rows.shape, np.uint8)
    for label, (row, column, tall, wide) in PATCHES.items():
        patches[np.hypot((rows - row) / tall, (columns - column) / wide) + 0.15 * rough < 1] = label
    write("patches.tif", patches, 0)
    mountain = 620 * np.exp(-(np.hypot((rows - 48) / 42, (columns - 118) / 46) ** 2))
    heights = np.rint(mountain + 0.9 * (columns - 0.45 * rows) + 7 * rough).astype(np.int16)
    write("elevations.tif", np.where(heights < 0, np.int16(-9999), heights), -9999)
    points = {name: PLACE * (column + 0.5, row + 0.5) for name, (row, column) in VILLAGES.items()}
    lines = [f"{name},{x:.0f},{y:.0f},{PEOPLE[name]}\n" for name, (x, y) in points.items()]
    (DOCS / "sample/villages.csv").write_text("id,x,y,people\n" + "".join(lines))


def write(name: str, values: NDArray[Any], nodata: int) -> None:
    profile = {"height": HEIGHT, "width": WIDTH, "count": 1, "dtype": values.dtype, "compress": "deflate"}
    with rasterio.open(
        DOCS / "sample" / name, "w", crs="EPSG:32632", transform=PLACE, nodata=nodata, **profile
    ) as file:
        file.write(values, 1)


def show(panel: Any, path: Path, title: str, unit: float = 1, **style: Any) -> Any:
    panel.set(title=title, xticks=[], yticks=[], facecolor="#b8d4e8")
    with rasterio.open(path) as file:
        values = file.read(1, masked=True) / unit
        return panel.imshow(values, extent=plotting_extent(file), interpolation="nearest", **style)


def draw_lines(panel: Any, path: Path, keep: Any = lambda properties: True, **style: Any) -> None:
    for line in json.loads(path.read_text())["features"]:
        if keep(line["properties"]):
            panel.plot(*np.transpose(line["geometry"]["coordinates"]), linewidth=1.3, **style)


def draw_areas(folder: Path) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(11, 3.2), layout="constrained")
    show(panels[0], folder / "cost.tif", "cost.tif, patches.tif and links.geojson", cmap="YlOrBr")
    show(panels[1], folder / "reach.tif", "reach.tif (violet is near)")
    with rasterio.open(folder / "corridor.tif") as file:
        least = file.read(1, masked=True).min()
    show(panels[2], folder / "corridor.tif", "corridor.tif, from 1 to 4 (dark is best)", cmap="magma", vmax=1.4 * least)
    for panel in panels:
        show(panel, folder / "patches.tif", panel.get_title(), cmap="Greens", vmin=-1e3, vmax=5e2)
        for label, (row, column, *_) in PATCHES.items():
            panel.text(*PLACE * (column, row), str(label), ha="center", va="center", color="white", weight="bold")
    draw_lines(panels[0], folder / "links.geojson", color="#14213d")
    figure.savefig(DOCS / "images/areas.png", dpi=100)


def draw_slopes(folder: Path) -> None:
    figure, panels = plt.subplots(1, 3, figsize=(11, 4), layout="constrained")
    heights = show(panels[0], folder / "elevations.tif", "elevations.tif and walks.geojson", cmap="summer")
    figure.colorbar(heights, ax=panels[0], location="bottom", label="metres", shrink=0.8)
    for panel, name in zip(panels[1:], ["from", "towards"], strict=True):
        times = show(panel, folder / f"{name}.tif", f"{name}.tif", unit=60, vmin=0, vmax=50)
    figure.colorbar(times, ax=panels[1:], location="bottom", label="minutes", shrink=0.4, extend="max", aspect=25)
    draw_lines(panels[0], folder / "walks.geojson", lambda walk: walk["from"] < walk["to"], color="#14213d")
    for panel in panels:
        for name, (row, column) in VILLAGES.items():
            point = PLACE * (column + 0.5, row + 0.5)
            panel.plot(*point, "o", color="white", markeredgecolor="black", zorder=3)
            panel.annotate(name, point, (0, 7), textcoords="offset points", ha="center", fontsize=9, bbox=BOX)
    figure.savefig(DOCS / "images/slopes.png", dpi=100)


if __name__ == "__main__":
    write_samples()
    for page, draw in [("areas.md", draw_areas), ("slopes.md", draw_slopes)]:
        with tempfile.TemporaryDirectory() as scratch:
            follow_page(Path(sys.argv[1]).resolve(), Path(scratch), page)
            draw(Path(scratch))
