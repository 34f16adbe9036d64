"""Plans: the deep, wide, regular and random shapes that examples are cut from.

A plan lists internal nodes in the order in which they are added, so a shorter plan of the same
style and seed is a part of a longer one. A style is a generator of the slots to fill next. It
adds nodes only below `top`, which was the newest node when the style began.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, cycle, islice
from math import log, log1p
from random import Random
from typing import TypeAlias

Slot: TypeAlias = tuple[int, int]  # a node, and one of its letters


class Plan:
    """`size` nodes, each of a kind from `palette`: a range of arities. Node 0 is the root."""

    def __init__(self, size: int, palette: Sequence[range], style: "Style", seed: int) -> None:
        self.random = Random(seed)
        self.mean_arity = sum(k[0] + k[-1] for k in palette) / (2 * len(palette))
        self.kinds: list[range] = []
        self.arities: list[int] = []
        self.children: list[dict[int, int]] = []  # by letter; the other slots hold leaves
        slots = style(self, 0)
        for node in range(size):
            slot = next(slots) if node else None
            kind = self.random.choice(palette) if palette[1:] else palette[0]
            self.add(slot, kind, self.random.choice(kind) if len(kind) > 1 else kind[0])

    def add(self, slot: Slot | None, kind: range, arity: int) -> None:
        """Put a new node in this slot. The root has none."""
        if slot is not None:
            parent, letter = slot
            self.children[parent][letter] = len(self.children)
        self.kinds.append(kind)
        self.arities.append(arity)
        self.children.append({})

    @property
    def newest(self) -> int:
        return len(self.arities) - 1

    def free_slot(self, node: int) -> Slot:
        """Where a random walk down from `node` meets a leaf."""
        while (letter := self.random.randrange(self.arities[node])) in self.children[node]:
            node = self.children[node][letter]
        return node, letter


Style: TypeAlias = Callable[[Plan, int], Iterator[Slot]]


def _along(plan: Plan, *places: float) -> Iterator[Slot]:
    """A path. Each node is child `int(place * arity)` of the one before, for each place in turn."""
    for place in cycle(places):
        yield plan.newest, int(place * plan.arities[-1])


def _left_comb(plan: Plan, top: int) -> Iterator[Slot]:
    yield from _along(plan, 0)


def _spine(plan: Plan, top: int) -> Iterator[Slot]:
    yield from _along(plan, plan.random.choices([_LAST, plan.random.random()], [1, 3])[0])


def _zigzag(plan: Plan, top: int) -> Iterator[Slot]:
    word = [plan.random.random() for _ in range(plan.random.choice([2, 3, 1000]))]
    yield from _along(plan, *plan.random.choice([[0, _LAST], [_LAST, 0], word, word]))


def _complete(plan: Plan, top: int) -> Iterator[Slot]:
    for node in count(top):
        yield from ((node, letter) for letter in range(plan.arities[node]))


def _bushy(plan: Plan, top: int) -> Iterator[Slot]:
    """Like a random search tree: wide, uneven and of logarithmic height."""
    while True:
        yield plan.free_slot(plan.random.randint(top, plan.newest))


def _critical(plan: Plan, top: int) -> Iterator[Slot]:
    """Like a uniform tree: in preorder, one slot in `d` is filled, and the last one always is."""
    odds = log1p(-1 / max(1.01, plan.mean_arity))
    awaited = []
    while True:
        awaited.append((plan.newest, range(plan.arities[-1])))
        passed = int(log(1 - plan.random.random()) / odds)
        while len(awaited) > 1 and passed >= len(awaited[-1][1]):
            passed -= len(awaited.pop()[1])
        node, letters = awaited.pop()
        rest = letters[min(passed, len(letters) - 1) :]
        if rest[1:]:
            awaited.append((node, rest[1:]))
        yield node, rest[0]


def _patchwork(plan: Plan, top: int) -> Iterator[Slot]:
    """Patches of the other styles, each below the last or anywhere."""
    while True:
        style = plan.random.choice([_spine, _zigzag, _complete, _complete, _bushy, _critical])
        yield from islice(style(plan, plan.newest), 2 ** plan.random.randint(2, 7) - 2)
        yield plan.free_slot(plan.random.choice([plan.newest, plan.random.randint(0, plan.newest)]))


_LAST = 1 - 2**-20

# Examples shrink towards the first. A style comes as often as it is listed.
STYLES: tuple[Style, ...] = (
    *(_left_comb, _spine, _spine, _zigzag, _zigzag, _complete, _complete, _complete),
    *(_bushy, _critical, _critical, _patchwork, _patchwork),
)
