"""Building the trees of a plain growth on links, from where the last question left them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from pyrsistent import PVector, pvector

from dary_fp.growth.engines.links import Links, Swaps
from dary_fp.growth.histories.builder import Builder
from dary_fp.growth.rules.definition import Drawer, PlainRule
from dary_fp.internal.values import Lender
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree


class Leg(NamedTuple):
    """A number of steps in a row, all sampled from one seed."""

    steps: int
    seed: int


class _Stretch(NamedTuple):
    """A leg in its place: its steps lead from the size `start` to the size `end`."""

    start: int
    end: int
    seed: int
    draw: Drawer


class PlainBuilder(Builder):
    """Legs in a row have different seeds, and only a sole leg may be empty.

    So growths that take the same draws have the same legs. A growth that extends another shares
    that one's legs, and starts from a copy of its links.
    """

    rule: PlainRule

    def __init__(
        self,
        rule: PlainRule,
        initial: Tree,
        stretches: PVector[_Stretch],
        parents_links: Lender[Links] | None = None,
    ) -> None:
        super().__init__(initial, stretches[-1].end - initial.n)
        self.rule, self._stretches, self._parents_links = rule, stretches, parents_links
        self._last = initial
        self._links: Lender[Links] = Lender()

    @classmethod
    def of_legs(cls, rule: PlainRule, initial: Tree, legs: Iterable[Leg]) -> "PlainBuilder":
        """The legs must be as `joined` gives them."""
        stretches, start = [], initial.n
        for steps, seed in legs:
            stretches.append(_Stretch(start, start + steps, seed, rule.drawer(start, seed)))
            start += steps
        return cls(rule, initial, pvector(stretches))

    @property
    def legs(self) -> tuple[Leg, ...]:
        return tuple(Leg(end - start, seed) for start, end, seed, _ in self._stretches)

    def tree(self, size: int) -> Tree:
        tree = self._last
        if tree.n != size:
            with self._links_at(size) as links:
                self._last = tree = links.tree(self.rule.is_ordered)
        return tree

    def numbers(self, size: int) -> Integers:
        with self._links_at(size) as links:
            return links.numbers(self.rule.is_ordered, by_slot=self.rule.keeps_words)

    def depths(self, position: int, start: int, stop: int) -> Integers:
        if self.rule.keeps_words:
            return np.repeat(super().depths(position, start, start), stop - start + 1)
        return super().depths(position, start, stop)

    def links(self, size: int) -> Links:
        with self._links_at(size) as links:
            return links.copy()

    def swaps(self, links: Links, size: int) -> Iterator[Swaps]:
        index = bisect_right(self._stretches, links.n, key=attrgetter("end"))
        while links.n < size:
            stretch = self._stretches[index]
            yield from stretch.draw(links, min(stretch.end, size))
            index += 1

    def rewind(self, size: int) -> "PlainBuilder":
        index = bisect_left(self._stretches, size, key=attrgetter("end"))
        last = self._stretches[index]._replace(end=size)
        return PlainBuilder(self.rule, self.initial, self._stretches[:index].append(last))

    def extend(self, count: int, seed: int) -> "PlainBuilder":
        if not count:
            return self
        last = self._stretches[-1]
        if seed == last.seed:
            stretches = self._stretches.set(-1, last._replace(end=last.end + count))
        else:
            new = _Stretch(last.end, last.end + count, seed, self.rule.drawer(last.end, seed))
            stretches = pvector([new]) if last.start == last.end else self._stretches.append(new)
        # While we still hold our parent's links, we have made none of our own.
        return PlainBuilder(self.rule, self.initial, stretches, self._parents_links or self._links)

    @contextmanager
    def _links_at(self, size: int) -> Iterator[Links]:
        links = self._links.lend() or self._inherited(size)
        if links is None or links.n > size:
            links = Links(self.initial)
        links.grow(self.swaps(links, size), size)
        yield links
        self._links.take_back(links)

    def _inherited(self, size: int) -> Links | None:
        """A copy of the parent's links, unless they are past this size. They are then let go."""
        lender, self._parents_links = self._parents_links, None
        links = lender.lend() if lender else None
        if lender is None or links is None:
            return None
        ours = links.copy() if links.n <= size else None
        lender.take_back(links)
        return ours


def joined(legs: list[Leg]) -> tuple[Leg, ...]:
    """Legs as a `PlainBuilder` holds them. There must be one at least.

    >>> joined([Leg(2, seed=7), Leg(0, seed=8), Leg(3, seed=7)])
    (Leg(steps=5, seed=7),)
    """
    runs = groupby((leg for leg in legs if leg.steps), lambda leg: leg.seed)
    return tuple(Leg(sum(leg.steps for leg in run), seed) for seed, run in runs) or (legs[0],)
