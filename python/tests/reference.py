"""Inputs, and their distances from SciPy."""

import itertools

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from skimage.graph import MCP_Geometric

COSTS = {
    "sum": lambda a, b: (a + b).sum(),
    "mean": lambda a, b: (a + b).sum() / 2,
    "harmonic": lambda a, b: (2 / (1 / a + 1 / b)).sum(),
    "l1": lambda a, b: np.abs(a - b).sum(),
    "l2": lambda a, b: np.linalg.norm(a - b),
    "angle": lambda a, b: np.arctan2(np.linalg.norm(np.cross(a, b)), a @ b),
}


def noise(*shape):
    return np.random.default_rng(0).integers(1, 100, shape, dtype=np.uint8)


def sparse(count, *entries):
    tails, heads, costs = zip(*entries, strict=True)
    return coo_array((costs, (tails, heads)), shape=(count, count))


def scipy_distances(image, metric="sum", connectivity=8, walls=None):
    image = np.atleast_3d(image).astype(float)
    height, width, _ = image.shape
    pixels = [pixel for pixel in np.ndindex(height, width) if walls is None or not walls[pixel]]
    entries = []
    for a, b in itertools.combinations(pixels, 2):
        shift = (a[0] % 2 - b[0] % 2) / 2 if connectivity == 6 else 0
        if np.hypot(a[0] - b[0], a[1] - b[1] + shift) < {4: 1.1, 6: 1.2, 8: 1.5}[connectivity]:
            entries.append((a[0] * width + a[1], b[0] * width + b[1], COSTS[metric](image[a], image[b])))
    return dijkstra(sparse(height * width, *entries).tocsr(), directed=False)


def terrain(side=6):
    """The vertices and faces of a bumpy square, with each cell cut in two."""
    y, x = np.mgrid[:side, :side]
    vertices = np.stack([x, y, noise(side, side) / 200], axis=-1).reshape(-1, 3)
    corners = (y * side + x)[:-1, :-1].reshape(-1, 1)
    return vertices, np.concatenate([np.add(corners, [0, 1, side]), np.add(corners, [1, side + 1, side])])


def mesh_edges(vertices, faces):
    ends = {tuple(sorted(pair)) for face in faces for pair in itertools.combinations(face, 2)}
    return sparse(len(vertices), *((a, b, np.linalg.norm(vertices[a] - vertices[b])) for a, b in ends)).tocsr()


def mcp_distances(costs, **options):
    """A wall is an infinite cost."""
    matrix = np.where(np.eye(costs.size), 0, np.inf)
    for cell in np.argwhere(np.isfinite(costs)):
        matrix[np.ravel_multi_index(cell, costs.shape)] = MCP_Geometric(costs, **options).find_costs([cell])[0].ravel()
    return matrix
