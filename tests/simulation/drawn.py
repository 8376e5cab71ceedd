"""The lives that the tests share."""

from functools import cache

from simulation.lives.drawing import draw


@cache
def drawn():
    """Enough for every kind of row and every habit to occur."""
    return [draw(seed) for seed in range(60)]
