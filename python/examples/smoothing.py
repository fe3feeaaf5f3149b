"""Edge-preserving smoothing: average each pixel with those that are geodesically near it."""

import numpy as np
from matplotlib.figure import Figure
from skimage import data
from skimage.filters import gaussian
from skimage.metrics import peak_signal_noise_ratio

import geopairs
from pictures import Array, panels, save, shrink


def smooth(image: Array, scale: float = 0.06) -> Array:
    """Every pixel counts in every mean. The weights fall off with geodesic distance, so they stop at an edge."""
    # The distances come from a slightly blurred copy, or each speck of noise would be an edge. Two more bands hold the
    # pixel's position, so that far parts of a flat region count less.
    guide = np.stack([gaussian(image, 0.7), *0.01 * np.indices(image.shape)], axis=-1)
    weights = geopairs.prepare_image(guide, metric="l2").operator("gaussian", scale=scale)
    # One pass gives both the weighted sums and the sums of the weights.
    sums, totals = (weights @ np.stack([image.ravel(), np.ones(image.size)], axis=1)).T
    return np.reshape(sums / totals, image.shape)


def scene(size: int) -> tuple[Array, Array]:
    """A noisy photograph, and the clean one."""
    clean = shrink(data.camera(), size)
    return clean + np.random.default_rng(0).normal(0, 0.08, clean.shape), clean


def best_gaussian(noisy: Array, clean: Array) -> Array:
    """The plain blur that comes nearest to the clean image, to compare with."""
    blurs = (np.asarray(gaussian(noisy, width)) for width in np.arange(0.3, 2, 0.1))
    return min(blurs, key=lambda blur: float(np.square(blur - clean).sum()))


def draw(size: int) -> Figure:
    noisy, clean = scene(size)
    images = {"Noisy": noisy, "Best Gaussian blur": best_gaussian(noisy, clean), "Geodesic": smooth(noisy)}
    scores = [peak_signal_noise_ratio(clean, image, data_range=1) for image in images.values()]
    figure, axes = panels(*(f"{name}: {score:.1f} dB" for name, score in zip(images, scores, strict=True)))
    for panel, image in zip(axes, images.values(), strict=True):
        panel.imshow(image, cmap="gray", vmin=0, vmax=1)
        # Noise shows only from near by.
        panel.set(xlim=(0.28 * size, 0.68 * size), ylim=(0.5 * size, 0.1 * size))
    return figure


if __name__ == "__main__":
    save(draw, "smoothing.png", 512)
