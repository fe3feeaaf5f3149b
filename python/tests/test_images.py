import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import squareform
from skimage.graph import MCP_Geometric

from geopairs import image_distances, prepare_image
from reference import COSTS, noise, scipy_distances


@pytest.mark.parametrize("method", ["auto", "sweep", "dijkstra"])
@pytest.mark.parametrize("connectivity", [4, 6, 8])
@pytest.mark.parametrize("metric", COSTS)
def test_agrees_with_scipy(metric, connectivity, method):
    image = noise(6, 9, 3)
    found = image_distances(image, metric=metric, connectivity=connectivity, method=method)
    assert_allclose(found, scipy_distances(image, metric, connectivity), rtol=1e-9)


@pytest.mark.parametrize("spacing", [None, (2.0, 0.7)])
@pytest.mark.parametrize("connectivity", [4, 8])
def test_agrees_with_mcp_geometric(connectivity, spacing):
    image = np.random.default_rng(1).random((9, 13))
    image[2, :11] = np.inf
    found = image_distances(image, metric="mean", connectivity=connectivity, step_length="euclidean", spacing=spacing)
    for pixel in np.argwhere(np.isfinite(image)):
        costs, _ = MCP_Geometric(image, fully_connected=connectivity == 8, sampling=spacing).find_costs([pixel])
        assert_allclose(found[pixel[0] * 13 + pixel[1]], costs.ravel(), rtol=1e-9)


@pytest.mark.parametrize("method", ["sweep", "dijkstra"])
@pytest.mark.parametrize("decades", [1, 30])
def test_squareform_accepts_real_values(method, decades):
    image = 10 ** np.random.default_rng(2).uniform(-decades, decades, (17, 19))
    matrix = image_distances(image, method=method, step_length="euclidean")
    assert_array_equal(squareform(squareform(matrix)), matrix)


@pytest.mark.parametrize("dtype", [*np.typecodes["AllInteger"], *np.typecodes["Float"], "?", ">u2", ">f8"])
def test_any_dtype(dtype):
    image = noise(4, 5).astype(dtype)
    assert_array_equal(image_distances(image), scipy_distances(image))


@pytest.mark.parametrize(
    "image",
    [
        np.asfortranarray(noise(4, 5, 2), dtype=float),
        noise(8, 15)[::-2, ::3],
        noise(2, 4, 5).transpose(1, 2, 0),
        np.broadcast_to(noise(5), (4, 5)),
        np.frombuffer(b"\0" + noise(20).astype(float).tobytes(), offset=1).reshape(4, 5),
        noise(4, 5).tolist(),
    ],
)
def test_any_layout(image):
    assert_array_equal(image_distances(image), scipy_distances(image))


WALLS = noise(5, 6) < 30


def with_walls(value, dtype=float):
    image = noise(5, 6, 2).astype(dtype)
    image[WALLS, 1] = value
    return image


@pytest.mark.parametrize(
    ("image", "options"),
    [
        (with_walls(np.nan), {}),
        (with_walls(np.inf), {}),
        (with_walls(-9999, np.int16), {"nodata": -9999}),
        (with_walls(999.9, np.float32), {"nodata": 999.9}),
        (with_walls(np.finfo(np.float32).max, np.float32), {"nodata": 3.40282e38}),
        (with_walls(np.float32(999.9)), {"nodata": 999.9}),
        (with_walls(999.9), {"nodata": np.float32(999.9)}),
        (with_walls(999.9, np.float16), {"nodata": 999.9}),
        (with_walls(np.finfo(np.float32).tiny, np.float32), {"nodata": 1.17549e-38}),
        (with_walls(np.finfo(np.float32).min), {"nodata": -3.40282e38}),
        (np.ma.masked_less(with_walls(-1, int), 0), {}),
        (with_walls(-1), {"mask": ~WALLS}),
        (with_walls(7), {"mask": np.where(WALLS, 0, 255)}),
        (with_walls(7), {"mask": np.where(WALLS, np.nan, 1)}),
        (with_walls(7), {"mask": np.ma.array(np.ones((5, 6)), mask=WALLS)}),
    ],
)
def test_walls(image, options):
    before = image.copy()
    assert_array_equal(image_distances(image, **options), scipy_distances(noise(5, 6, 2), walls=WALLS))
    assert_array_equal(image, before)


@pytest.mark.parametrize("image", [[[1, 1000]], [[1, 999.90001]], np.float32([[1, 999.9001]])])
def test_a_value_near_nodata_is_a_cost(image):
    assert np.isfinite(image_distances(image, nodata=999.9)).all()


@pytest.mark.parametrize(
    ("image", "remedy"),
    [(np.ones((1, 9, 9)), "moveaxis.*volume=True"), (np.float32([[1, 3.4e38]]), r"nodata=3.4e\+38")],
)
def test_a_likely_mistake_gets_a_warning(image, remedy):
    with pytest.warns(UserWarning, match=remedy):
        image_distances(image)


def test_corner_cutting():
    image = [[1, np.nan], [np.nan, 1]]
    assert image_distances(image)[0, 3] == 2
    assert image_distances(image, no_corner_cutting=True)[0, 3] == np.inf


@pytest.mark.parametrize(
    ("image", "options", "cause"),
    [
        ([1, 2], {}, "rows × columns"),
        (np.ones((0, 3)), {}, "empty"),
        ([[1j]], {}, "real numbers"),
        ([["a"]], {}, "real numbers"),
        ([[1, -2]], {}, "row 0, column 1 is negative"),
        ([[1e308, 1e308]], {}, "overflow"),
        ([[1]], {"metric": "l3"}, "choose from sum"),
        ([[1]], {"connectivity": 2}, "choose from 4, 6, 8"),
        ([[1]], {"spacing": 2}, "two numbers"),
        ([[1]], {"spacing": (1, 0)}, "positive"),
        ([[1]], {"spacing": (1, 1), "step_length": "unit"}, "implies"),
        ([[1, 2]], {"mask": [[1], [1]]}, "mask has shape"),
        ([[1]], {"method": "naive"}, "choose from auto"),
        ([[1]], {"threads": 0}, "threads"),
        ([[1]], {"dtype": int}, "dtype"),
        ([[1]], {"dtype": "wide"}, "dtype"),
        ([[1]], {"sources": [1]}, "no vertex 1"),
        ([[1]], {"sources": [-1]}, "no vertex -1"),
        ([[1]], {"sources": range(10**15)}, "no vertex"),
        ([[1]], {"sources": [0.0]}, "integers"),
        ([[1]], {"sources": [True]}, "integers"),
        ([[1]], {"sources": [(0, 0)]}, "flat list"),
    ],
)
def test_refusals(image, options, cause):
    with pytest.raises(ValueError, match=cause):
        image_distances(image, **options)


def test_a_void_among_elevations_gets_a_warning():
    with pytest.warns(UserWarning, match="give nodata=-9999"):
        prepare_image([[5, -9999]], slope="tobler", spacing=(1, 1))
