"""Strategies and laws. `bugs.py` says what the strategies find."""

from functools import partial

import numpy as np
from hypothesis import given, seed, settings
from measuring import (
    seconds,
    target,
)
from units import MILLION

from dary_fp import laws, strategies


def bounded_heights():
    def drawing(strategy):
        test = given(strategy)(lambda _: None)
        return seconds(seed(1)(settings(max_examples=100, deadline=None, database=None)(test)))

    terms = partial(strategies.terms, ["x"], {1: "-{}".format, 2: "({} + {})".format})
    for name, make in ("trees", partial(strategies.trees, 2)), ("terms", terms):
        for n, height in (30, 6), (1000, 11):
            free, bounded = (
                drawing(make(min_size=n, max_size=n, max_height=bound)) for bound in (None, height)
            )
            target(f"`{name}` of size {n:,}, with `max_height` ÷ without", bounded / free, 2)


def comparing():
    numbers = np.arange(MILLION)
    one, two = (
        seconds(laws.assert_inverse, lambda a, k=k: a * k, lambda b: b, numbers, repeats=5)
        for k in (1, 1.0)
    )
    target("comparing arrays of two kinds ÷ of one", two / one, 10)
