"""Isomap of a colour photograph: lay its pixels out flat, so that straight lines stand for geodesics."""

import numpy as np
from matplotlib.figure import Figure
from skimage import data
from skimage.filters import gaussian
from sklearn.decomposition import PCA

import geopairs
from eigen import leading
from pictures import Array, panels, save, shrink

# Places in the photograph, as parts of its height and width.
PLACES = {"coffee": (0.37, 0.47), "cup": (0.09, 0.5), "saucer": (0.6, 0.84), "table": (0.06, 0.93)}


def isomap(image: Array) -> Array:
    """Two coordinates for each pixel, by classical scaling of the geodesic distances."""
    squares = geopairs.prepare_image(image, metric="l2").operator("squared")

    def gram(x: Array) -> Array:
        product = squares @ (x - x.mean(axis=0))
        return np.asarray(-0.5 * (product - product.mean(axis=0)))

    values, vectors = leading(gram, squares.shape[0], 2)
    return np.asarray(vectors * np.sqrt(values))


def principal_components(image: Array) -> Array:
    return np.asarray(PCA(n_components=2).fit_transform(image.reshape(-1, image.shape[2])))


def scene(size: int) -> Array:
    # A slight blur keeps the grain of the picture from adding to every path.
    return np.asarray(gaussian(shrink(data.coffee(), size), size / 256, channel_axis=-1))


def pixel(place: str, size: int) -> int:
    row, column = PLACES[place]
    return int(row * size) * size + int(column * size)


def draw(size: int) -> Figure:
    image = scene(size)
    figure, axes = panels("Photograph", "Pixels by principal components", "Pixels by Isomap")
    axes[0].imshow(image)
    layouts = [np.indices((size, size))[::-1].reshape(2, -1).T, principal_components(image), isomap(image)]
    order = np.random.default_rng(0).permutation(size * size)
    for panel, points in zip(axes[1:], layouts[1:], strict=True):
        panel.scatter(points[order, 0], points[order, 1], c=image.reshape(-1, 3)[order].clip(0, 1), s=2, linewidths=0)
        panel.set(facecolor="#b8c4d0", aspect="equal", adjustable="datalim")
    style = {"textcoords": "offset points", "ha": "center", "va": "center", "arrowprops": {"arrowstyle": "-"}}
    box = {"boxstyle": "round,pad=0.15", "color": "white"}
    for panel, points in zip(axes, layouts, strict=True):
        for place, offset in zip(PLACES, [(0, 24), (-18, -14), (0, 30), (-4, -24)], strict=True):
            panel.annotate(place, points[pixel(place, size)], offset, bbox=box, **style)  # type: ignore[arg-type]
    return figure


if __name__ == "__main__":
    save(draw, "isomap.png", 256)
