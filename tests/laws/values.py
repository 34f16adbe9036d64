"""Values that the tests of equality and of snapshots both use."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

NAN = float("nan")


def identity(x):
    return x


class Plain:
    def __init__(self, inside):
        self.inside = inside

    @cached_property
    def text(self):
        return str(self.inside)


@dataclass(unsafe_hash=True)
class Hashed:
    inside: object
    memo: dict = field(default_factory=dict, compare=False)


def objects(inside):
    array = np.empty(2, object)
    array[1] = inside
    return array
