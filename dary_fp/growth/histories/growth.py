"""`Growth`: the sequence of trees that one growth passes through."""

from collections.abc import Iterator, Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.histories.linker import Linker
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.slices import Trees
from dary_fp.growth.histories.steps import check_index
from dary_fp.growth.rules.record import Linked
from dary_fp.growth.rules.table import as_rule
from dary_fp.internal.display import Displayed, is_in_full
from dary_fp.internal.errors import DaryError, unpickling
from dary_fp.internal.limits import IntLike, check_size, natural
from dary_fp.internal.values import Immutable
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed


class Growth(Sequence[Tree], Displayed, Immutable):
    """The trees `t_0 .. t_n` of one growth, where `t_k` has `k` internal nodes.

    Get one from `grow`. It builds a tree when asked, and is fixed by `d`, `n`, its rule and its
    seed. A rule that is a bijection gives a `History`, which is a growth that knows its steps too.

    >>> from dary_fp import grow
    >>> g = grow(3, 100, seed=7, rule="shuffled")
    >>> len(g), g[40] == grow(3, 40, seed=7, rule="shuffled").tree
    (101, True)
    """

    __slots__ = ("_seed", "_source")
    _seed: int | None
    _source: Linker | Replayer

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise DaryError("a Growth comes from grow")

    @property
    def d(self) -> int:
        """The arity."""
        return self._source.d

    @property
    def n(self) -> int:
        """The number of steps, which is the size of the last tree."""
        return self._source.n

    @property
    def rule(self) -> str:
        """The name of the rule that takes each step."""
        return self._source.rule.name

    @property
    def seed(self) -> int | None:
        """The seed of the latest `grow`, `extend` or `history_of`. None after steps of your own."""
        return self._seed

    @property
    def tree(self) -> Tree:
        """The last tree. The first time, this takes the whole growth."""
        return self._source.tree(self.n)

    def heights(self) -> NDArray[np.int32]:
        """The height of each tree. This takes a few times as long as the growth.

        Under a rule of your own, each tree is measured, which is O(n²) in all.

        >>> from dary_fp import grow
        >>> grow(2, 6, seed=7).heights().tolist()
        [0, 1, 2, 3, 3, 4, 4]
        """
        return self._source.heights()

    def births(self, k: IntLike | None = None) -> NDArray[np.int32]:
        """For each position of `self[k]`, the index of the first tree that holds that node.

        A step makes one internal node and `d - 1` leaves. Under "nested" it makes `d` leaves.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).births().tolist()
        [3, 1, 2, 1, 2, 3, 0]
        """
        numbers = self._source.numbers(self._span(0, k)[1])
        numbers += self.d - 1
        numbers //= self.d
        return numbers

    def origins(self, start: IntLike, stop: IntLike | None = None) -> NDArray[np.int32]:
        """For each position of `self[stop]`, where that node is in `self[start]`, or -1.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).origins(2, 3).tolist()
        [-1, 3, 0, 1, 2, -1, 4]
        """
        return self._source.origins(*self._span(start, stop))

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The index of a tree, which can only be its size. Costs as much as `self[k]`."""
        return self._trees.index(value, start, stop)

    def count(self, value: object) -> int:
        """1 if the growth passes through this tree, and else 0."""
        return int(value in self)

    def __len__(self) -> int:
        return self.n + 1

    @overload
    def __getitem__(self, index: IntLike) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Tree]: ...
    def __getitem__(self, index: IntLike | slice) -> Tree | Sequence[Tree]:
        return self._trees[index]

    def __iter__(self) -> Iterator[Tree]:
        return iter(self[:])

    def __reversed__(self) -> Iterator[Tree]:
        return iter(self[::-1])

    def __contains__(self, tree: object) -> bool:
        return tree in self[:]

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if type(other) is Growth else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        if is_in_full():
            return f"grow({self.d}, {self.n}, seed={self.seed}, rule={self.rule!r})"
        return f"<Growth d={self.d} n={self.n} rule={self.rule!r} seed={self.seed}>"

    def __reduce__(self) -> tuple[object, ...]:
        return of_seed, self._key()

    @property
    def _trees(self) -> Trees:
        return Trees(self, self._source, range(len(self)))

    def _key(self) -> tuple[str, int, int, int | None]:
        return self.rule, self.d, self.n, self._seed

    def _nodes_shown(self) -> int:
        return self._source.rule.cost(self.d, self.n)

    def _span(self, start: IntLike, stop: IntLike | None) -> tuple[int, int]:
        """The indices of two trees between which nodes can be followed."""
        start = check_index(start, len(self), "tree")
        stop = self.n if stop is None else check_index(stop, len(self), "tree")
        if start > stop:
            raise DaryError(f"start={start} comes after stop={stop}: nodes are followed forwards")
        return start, stop


def of_seed(name: str, d: int, n: int, seed: int) -> Growth:
    """The growth under a rule on links. Pickles name this function."""
    with unpickling():
        rule, seed = as_rule(name, *check_size(d, n)), check_seed(natural(seed, "the seed"))
        if not isinstance(rule, Linked):
            raise DaryError(f"the rule {rule.name!r} needs steps")
    growth = object.__new__(Growth)
    growth._source, growth._seed = Linker(rule, d, n, seed), seed
    return growth
