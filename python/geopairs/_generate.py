"""The study's test images."""

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import whole_number


def generate(family: str, size: int = 25, seed: int = 0) -> NDArray[np.uint8]:
    """One of the study's square test images, with grey levels from 1 to 255.

    Args:
        family: "bumps", "hairpin" or "random".
        size: The side, in pixels.
        seed: The member of the family. 0 is the reference picture.
    """
    size, seed = whole_number("size", size, 1), whole_number("seed", seed, 0)
    return _native.generate(family, size, seed).reshape(size, size)
