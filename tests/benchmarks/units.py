"""The times that others are compared with. Each is measured once in a run."""

from functools import cache

import rivals
from measuring import (
    seconds,
)

import dary_fp as dp

MILLION = 10**6


PYTHON_REMY, NUMBA_REMY = "Rémy's loop in Python, d = 2", "Rémy's loop in numba"


@cache
def python_remy():
    return seconds(rivals.remy_in_python, MILLION)


@cache
def growth(n, d=3, rule="marckert"):
    return seconds(lambda: dp.grow(d, n, seed=1, rule=rule).tree)


def replay(steps):
    return dp.replay(3, steps).tree
