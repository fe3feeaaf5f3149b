"""Kernel clustering: cut a photograph into whole things, though each has many grey levels."""

import numpy as np
from matplotlib.figure import Figure
from skimage import data
from skimage.color import label2rgb
from skimage.filters import gaussian
from skimage.measure import label
from sklearn.cluster import KMeans

import geopairs
from eigen import leading
from pictures import Array, panels, save, shrink


def kernel_clusters(image: Array, count: int, scale: float = 0.25) -> Array:
    """A label for each pixel, by spectral clustering with a Gaussian kernel of the geodesic distances."""
    kernel = geopairs.prepare_image(image, metric="l1").operator("gaussian", scale=scale)
    weights = (kernel @ np.ones((image.size, 1))) ** -0.5
    _, vectors = leading(lambda x: weights * (kernel @ (weights * x)), image.size, count, tolerance=1e-3)
    return k_means(vectors / np.linalg.norm(vectors, axis=1, keepdims=True), count).reshape(image.shape)


def plain_clusters(image: Array, count: int, position_weight: float) -> Array:
    """K-means on grey level and position, to compare with."""
    features = np.stack([image, *position_weight * np.indices(image.shape) / len(image)], axis=-1)
    return k_means(features.reshape(-1, 3), count).reshape(image.shape)


def k_means(points: Array, count: int) -> Array:
    return np.asarray(KMeans(count, n_init=3, random_state=0).fit_predict(points))


def scene(size: int) -> Array:
    # A slight blur keeps the grain of the grass from adding to every path.
    return np.asarray(gaussian(shrink(data.camera(), size), size / 256))


def draw(size: int) -> Figure:
    image = scene(size)
    results = {
        "K-means on grey": plain_clusters(image, 3, 0),
        "With position": plain_clusters(image, 3, 1),
        "Geodesic kernel": kernel_clusters(image, 3),
    }
    titles = [f"{name}: {label(labels, background=-1).max()} pieces" for name, labels in results.items()]
    figure, axes = panels("Photograph", *titles)
    axes[0].imshow(image, cmap="gray")
    for panel, labels in zip(axes[1:], results.values(), strict=True):
        # The clusters take their colours from dark to light, so that the panels can be compared.
        ranks = np.argsort(np.argsort([image[labels == cluster].mean() for cluster in range(3)]))
        panel.imshow(label2rgb(ranks[labels], image, ["orangered", "yellow", "dodgerblue"], alpha=0.6, bg_label=-1))
    return figure


if __name__ == "__main__":
    save(draw, "clustering.png", 256)
