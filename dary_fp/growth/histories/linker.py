"""Building the trees of a plain growth on links, from where the last question left them."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate, groupby
from operator import attrgetter
from typing import NamedTuple

from dary_fp.growth.engines import heights
from dary_fp.growth.engines.links import Edits, Links
from dary_fp.growth.histories.builder import Builder
from dary_fp.growth.rules.record import Drawer, Linked
from dary_fp.internal.values import Lender
from dary_fp.trees.scans import Integers
from dary_fp.trees.tree import Tree


class Leg(NamedTuple):
    """So many steps from one seed."""

    steps: int
    seed: int


class Linker(Builder):
    """Legs in a row have different seeds, and only a sole leg may be empty.

    So growths that take the same draws have the same legs.
    """

    rule: Linked

    def __init__(
        self,
        rule: Linked,
        initial: Tree,
        legs: tuple[Leg, ...],
        drawers: tuple[Drawer, ...] = (),
    ) -> None:
        """`drawers` are those of the first legs, from a growth that starts in the same way."""
        self._starts = list(accumulate(map(attrgetter("steps"), legs), initial=initial.n))
        super().__init__(initial, self._starts[-1] - initial.n)
        fresh = (rule.drawer(self._starts[i], legs[i].seed) for i in range(len(drawers), len(legs)))
        self.rule, self.legs, self._drawers = rule, legs, (*drawers[: len(legs)], *fresh)
        self._last = initial
        self._links: Lender[Links] = Lender()

    def tree(self, size: int) -> Tree:
        if (tree := self._last).n != size:
            with self._links_at(size) as links:
                self._last = tree = links.tree(self.rule.is_ordered)
        return tree

    def numbers(self, size: int) -> Integers:
        with self._links_at(size) as links:
            return links.numbers(self.rule.is_ordered, by_slot=self.rule.keeps_words)

    def heights(self) -> Integers:
        links, n = Links(self.initial), self.sizes[-1]
        return heights.of_edits(links, self._edits(links, n), n)

    def rewind(self, size: int) -> "Linker":
        cut = (
            Leg(min(leg.steps, size - start), leg.seed)
            for leg, start in zip(self.legs, self._starts, strict=False)
            if start < size or start == self.initial.n
        )
        return Linker(self.rule, self.initial, tuple(cut), self._drawers)

    def extend(self, count: int, seed: int) -> "Linker":
        if not count:
            return self
        legs = self.legs[:-1] + joined([self.legs[-1], Leg(count, seed)])
        return Linker(self.rule, self.initial, legs, self._drawers if self.legs[-1].steps else ())

    def _edits(self, links: Links, size: int) -> Iterator[Edits]:
        """The steps that take `links` to this size. Each block must be taken before the next."""
        for draw, end in zip(self._drawers, self._starts[1:], strict=True):
            if links.n < min(end, size):
                yield from draw(links, min(end, size))

    @contextmanager
    def _links_at(self, size: int) -> Iterator[Links]:
        links = self._links.lend()
        if links is None or links.n > size:
            links = Links(self.initial)
        links.grow(self._edits(links, size), size)
        yield links
        self._links.take_back(links)


def joined(legs: list[Leg]) -> tuple[Leg, ...]:
    """Legs as a `Linker` holds them. There must be one at least.

    >>> joined([Leg(2, seed=7), Leg(0, seed=8), Leg(3, seed=7)])
    (Leg(steps=5, seed=7),)
    """
    runs = groupby((leg for leg in legs if leg.steps), lambda leg: leg.seed)
    return tuple(Leg(sum(leg.steps for leg in run), seed) for seed, run in runs) or (legs[0],)
