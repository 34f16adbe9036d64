"""What makes a tree, its leaves and its internal nodes behave as frozen sets."""

from collections.abc import Iterable, Iterator, Set
from itertools import chain
from typing import TYPE_CHECKING, Any, Self, cast

import numpy as np
from pyrsistent import PSet

from dary_fp.internal.checks import MAX_LETTERS, iterate
from dary_fp.internal.errors import DaryError
from dary_fp.internal.values import Immutable, as_pset
from dary_fp.trees.words import Word, as_word, spell, too_many_letters

if TYPE_CHECKING:
    from dary_fp.trees.tree import Tree

HASHED_AS_FROZENSET = 4_096  # larger sets are hashed by code, as their words cost n × height


class WordSet(Immutable, Set[Word]):
    """A set of words with the methods and operators of `frozenset`. A new set is a PSet."""

    __slots__ = ()

    @classmethod
    def __subclasses__(cls) -> list[type]:
        """Asked for any `Set`, Hypothesis would try to build these, in tests that are not ours."""
        return []

    def union(self, *others: Iterable[Any]) -> PSet[Any]:
        """The words of this set or any other."""
        return self._from_iterable(chain(self, *map(_as_set, others)))

    def intersection(self, *others: Iterable[Any]) -> PSet[Any]:
        """The words of this set and every other."""
        least, *rest = sorted([self, *map(_as_set, others)], key=len)
        return self._from_iterable(w for w in least if all(w in other for other in rest))

    def difference(self, *others: Iterable[Any]) -> PSet[Any]:
        """The words of this set and no other."""
        rest = list(map(_as_set, others))
        return self._from_iterable(w for w in self if not any(w in other for other in rest))

    def symmetric_difference(self, other: Iterable[Any], /) -> PSet[Any]:
        """The words of just one of the two sets."""
        theirs = _as_set(other)
        sides = (self, theirs), (theirs, self)
        return self._from_iterable(w for one, two in sides for w in one if w not in two)

    def issubset(self, other: Iterable[Any], /) -> bool:
        """Whether every word of this set is in the other."""
        return self <= _as_set(other)

    def issuperset(self, other: Iterable[Any], /) -> bool:
        """Whether every word of the other is in this set."""
        return self >= _as_set(other)

    def isdisjoint(self, other: Iterable[Any]) -> bool:
        """Whether the two sets have no word in common."""
        least, most = sorted([self, _as_set(other)], key=len)
        return not any(word in most for word in least)

    def copy(self) -> Self:
        """This set, since nothing can change it."""
        return self

    def __le__(self, other: Set[Any]) -> bool:
        return super().__le__(_as_set(other) if isinstance(other, PSet) else other)

    def __sub__(self, other: Iterable[Any]) -> PSet[Any]:
        return self.difference(other) if isinstance(other, Iterable) else NotImplemented

    def __xor__(self, other: Iterable[Any]) -> PSet[Any]:
        return self.symmetric_difference(other) if isinstance(other, Iterable) else NotImplemented

    __rxor__ = __xor__

    @classmethod
    def _from_iterable(cls, it: Iterable[Any], /) -> PSet[Any]:
        members, letters = set(), 0
        for member in map(_as_member, it):
            if isinstance(member, tuple) and member not in members:
                letters += len(member)
                if letters > MAX_LETTERS:
                    raise too_many_letters("the result")
            members.add(member)
        return as_pset(members)


class Nodes(WordSet):
    """The leaves or the internal nodes: those that have `symbol` in the code of `tree`."""

    __slots__ = ("_symbol", "_tree")

    def __init__(self, tree: "Tree", symbol: str) -> None:
        self._tree, self._symbol = tree, symbol

    def __len__(self) -> int:
        return self._tree.n if self._symbol == "1" else len(self._tree) - self._tree.n

    def __iter__(self) -> Iterator[Word]:
        return spell(self._tree.code, self._tree.d, self._symbol)

    def __contains__(self, word: object) -> bool:
        try:
            position = self._tree.position(cast(Word, word))
        except DaryError:
            return False
        return self._tree._is_leaf(position) == (self._symbol == "0")

    def __eq__(self, other: object) -> bool:
        kind = self._symbol, self._tree.d
        if isinstance(other, Nodes) and kind == (other._symbol, other._tree.d):
            return self._tree == other._tree
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(frozenset(self) if len(self) <= HASHED_AS_FROZENSET else len(self))

    def __repr__(self) -> str:
        return f"{self._tree!r}.{self._name}"

    def __reduce__(self) -> tuple[object, ...]:
        return getattr, (self._tree, self._name)

    @property
    def _name(self) -> str:
        return "internal" if self._symbol == "1" else "leaves"


def _as_set(values: Iterable[Any]) -> Set[Any]:
    """A set that is quick to search, which a PSet need not be."""
    if isinstance(values, WordSet | set | frozenset):
        return values
    return set(map(_as_member, values if isinstance(values, str) else iterate(values, "a set")))


def _as_member(value: Any) -> Any:
    return as_word(value) if isinstance(value, list | np.ndarray) else value
