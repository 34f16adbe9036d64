"""`Growth`: the sequence of trees that one growth passes through."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Self, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from dary_fp.growth.histories.builder import Builder
from dary_fp.growth.histories.given_steps import is_a_collection
from dary_fp.growth.histories.plain import Leg, PlainBuilder, joined
from dary_fp.growth.histories.slices import Trees
from dary_fp.growth.histories.steps import check_index
from dary_fp.growth.rules.definition import PlainRule, Rule
from dary_fp.growth.rules.step import Step
from dary_fp.growth.rules.table import as_rule, no_bijection
from dary_fp.internal.checks import (
    IntLike,
    check_arity,
    check_functions,
    check_size,
    instance,
    integer,
    natural,
    within,
)
from dary_fp.internal.display import MOST_SHOWN, Displayed, is_in_full
from dary_fp.internal.errors import DaryError, NoSuchMember, brief, unpickling
from dary_fp.internal.values import Immutable
from dary_fp.trees import scans, trusted
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed

T = TypeVar("T")
G = TypeVar("G", bound="Growth")

_HEIGHTS_A_NODE = 50  # that can be read in the time that a picture takes for one node


class Growth(Sequence[Tree], Displayed, Immutable):
    """The trees of one growth: `g[0]` is the first tree, and `g[k]` the tree after `k` steps.

    Get one from `grow` or `load`. It builds a tree when asked. A plain growth is fixed by its rule,
    its first tree and its seeds. A rule that is a bijection gives a `History`, which is a growth
    that knows its steps too.

    Two growths are equal when they have the same rule, first tree and steps. A plain growth knows
    its steps only by their seeds, so `==` compares the seeds. If it has no steps yet, `==` compares
    the seed that it was started with.

    >>> from dary_fp import grow
    >>> g = grow(3, 100, seed=7, rule="shuffled")
    >>> len(g), g[40] == grow(3, 40, seed=7, rule="shuffled").tree
    (101, True)
    >>> g.rewind(40).extend(60, seed=8)[40] == g[40]
    True
    """

    __slots__ = ("_builder", "_seed")
    _builder: Builder
    _seed: int | None

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise DaryError("a Growth comes from grow or load")

    @property
    def d(self) -> int:
        """The arity."""
        return self._builder.d

    @property
    def n(self) -> int:
        """The number of steps. From the lone root, that is the size of the last tree."""
        return len(self._builder.sizes) - 1

    @property
    def rule(self) -> str:
        """The name of the rule that takes each step."""
        return self._builder.rule.name

    @property
    def seed(self) -> int | None:
        """The seed of the latest `grow`, `extend` or `history_of`. None after steps of your own."""
        return self._seed

    @property
    def tree(self) -> Tree:
        """The last tree. The first time, this takes the whole growth."""
        return self._builder.tree(self._builder.sizes[-1])

    def rewind(self, k: IntLike) -> Self:
        """The growth of the first `k` steps, which ends in `self[k]`. No tree is built.

        >>> from dary_fp import grow
        >>> grow(3, 10, seed=7).rewind(4) == grow(3, 4, seed=7)
        True
        """
        return of_builder(type(self), self._builder.rewind(self._size(k)), self._seed)

    def extend(self, count: IntLike, *, seed: IntLike | None = None) -> Self:
        """This growth and `count` more random steps.

        Given the same `seed` as before, it goes on as if it had not stopped. Given another or none,
        it branches.

        >>> from dary_fp import grow
        >>> grow(3, 10, seed=7).extend(5, seed=7) == grow(3, 15, seed=7)
        True
        """
        if is_a_collection(count) or isinstance(count, Step):
            raise DaryError(
                f"count must be an integer, not {brief(count)}: extend takes random steps. A "
                f"history takes steps of your own with h.then(steps), or h.append(step)"
            )
        builder, count, seed = self._builder, natural(count, "count"), check_seed(seed)
        builder.rule.check(*check_size(builder.d, builder.sizes[-1] + count))
        return of_builder(type(self), builder.extend(count, seed), seed)

    def heights(self) -> NDArray[np.int32]:
        """The height of each tree. On random trees, this takes a few times as long as the growth.

        A step also pays for each node whose height it changes. Under "remy", "third" and
        "haas-stephenson", a very deep first tree stays deep, so a step can cost O(height). Under a
        rule of your own each tree is measured, so a step costs O(n).

        >>> from dary_fp import grow
        >>> grow(2, 6, seed=7).heights().tolist()
        [0, 1, 2, 3, 3, 4, 4]
        """
        return self._builder.heights()

    def folds(
        self, leaf: Callable[[], T], node: Callable[..., T], start: IntLike = 0
    ) -> Iterator[T]:
        """`tree.fold(leaf, node)` for each tree of `self[start:]`, lazily.

        The first tree is folded whole. After that, a step calls `node` only at its new node, and
        above each place that it cut. So it costs the depth of those places, which is about √n in a
        uniform tree. Under a rule of your own each tree is folded whole.

        The values of all other subtrees are used again. So `leaf` and `node` must be pure, and must
        not change their arguments.

        >>> from dary_fp import grow
        >>> list(grow(2, 3, seed=7).folds(lambda: "x", "({} {})".format))
        ['x', '(x x)', '((x x) x)', '(x ((x x) x))']
        """
        check_functions(leaf=leaf, node=node)
        sizes = self._builder.sizes[integer(start, "start") :]
        return self._builder.folds(leaf, node, sizes[0]) if sizes else iter(())

    def births(self, k: IntLike | None = None) -> NDArray[np.int32]:
        """For each position of `self[k]`, the index of the first tree that holds that node.

        A step makes one internal node and `d - 1` leaves. Under "nested" it makes `d` leaves.
        Every node of the first tree has the birth 0.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).births().tolist()
        [3, 1, 2, 1, 2, 3, 0]
        """
        numbers = self._builder.numbers(self._span(0, k)[1])
        numbers += self.d - 1
        numbers //= self.d
        numbers -= self._builder.initial.n
        return np.maximum(numbers, 0, out=numbers)

    def origins(self, start: IntLike, stop: IntLike | None = None) -> NDArray[np.int32]:
        """For each position of `self[stop]`, where that node is in `self[start]`, or -1.

        >>> from dary_fp import grow
        >>> grow(2, 3, seed=7).origins(2, 3).tolist()
        [-1, 3, 0, 1, 2, -1, 4]
        """
        return self._builder.origins(*self._span(start, stop))

    def depths(
        self, position: IntLike, start: IntLike, stop: IntLike | None = None
    ) -> NDArray[np.int32]:
        """The depth of the node at a `position` of `self[start]`, in each tree up to `self[stop]`.

        Without `stop`, that is up to the last tree. The root has depth 0.

        Beyond the growth itself, a random step costs O(d) on average. One that cuts the path above
        the node costs the node's depth. At worst every step does, as about half do in a comb under
        "third".

        >>> from dary_fp import grow
        >>> grow(2, 6, seed=7).depths(0, 0).tolist()
        [0, 1, 1, 2, 3, 4, 3]
        """
        return self._builder.depths(*self._node(position, start, stop))

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The `k` at which the tree `value` stands, from `start` up to `stop`. Costs as `self[k]`.

        >>> from dary_fp import grow
        >>> g = grow(2, 5, seed=7)
        >>> g.index(g[3])
        3
        """
        return self._trees.index(value, start, stop)

    def count(self, value: object) -> int:
        """1 if the growth passes through the tree `value`, and else 0.

        >>> from dary_fp import grow
        >>> grow(2, 5, seed=7).count(Tree.from_code("100"))
        1
        """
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
        return self._key() == other._key() if type(other) is type(self) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.rule, self.d, self._builder.sizes, self._legs))

    def __repr__(self) -> str:
        if is_in_full():
            (count, seed), *others = self._legs
            call = f"grow({self.d}, {count}, seed={seed}, {self._options()})"
            return call + "".join(f".extend({count}, seed={seed})" for count, seed in others)
        facts = f"d={self.d} n={self.n} rule={self.rule!r} seed={self.seed}"
        first = self._builder.initial.n
        return f"<{type(self).__name__} {facts}{f' from size {first}' if first else ''}>"

    def __reduce__(self) -> tuple[object, ...]:
        initial, legs = self._builder.initial, self._legs
        if not initial.n and legs == ((self.n, self._seed),):
            return of_seed, (self.rule, self.d, self.n, self._seed)
        return of_legs, (self.rule, initial, list(map(tuple, legs)), self._seed)

    if not TYPE_CHECKING:  # a type checker that saw this would accept any misspelt name

        def __getattr__(self, name: str) -> object:
            if name in ("append", "explain", "follow", "steps", "then"):
                raise NoSuchMember(*no_bijection(self.rule, name).args)
            return object.__getattribute__(self, name)

    @property
    def _trees(self) -> Trees:
        return Trees(self, self._builder, self._builder.sizes)

    @property
    def _legs(self) -> tuple[Leg, ...]:
        return cast(PlainBuilder, self._builder).legs

    def _key(self) -> Hashable:
        return self.d, self._builder.rule, self._legs, self._builder.initial

    def _options(self) -> str:
        """The rule and the first tree, as they would be typed."""
        rule, initial = self._builder.rule, self._builder.initial
        return f"rule={rule.as_code}" + (f", initial={initial!r}" if initial.n else "")

    def _nodes_shown(self) -> int:
        """The picture is of the heights, and in a deep tree a step changes many nodes' heights."""
        rule = self._builder.rule
        cost = rule.cost(self.d, self._builder.sizes[-1])
        if cost > MOST_SHOWN or not rule.keeps_depth or self.d == 1:
            return cost
        # A step changes the heights along one path, and paths are about this long on average.
        path = scans.subtrees(trusted.ancestry(self.tree)[0])[1].mean()
        return cost + int(self.n * self.d * path) // _HEIGHTS_A_NODE

    def _size(self, k: IntLike) -> int:
        return self._builder.sizes[check_index(k, len(self), "tree")]

    def _span(self, start: IntLike, stop: IntLike | None) -> tuple[int, int]:
        """The sizes of two trees between which nodes can be followed."""
        first, last = self._size(start), self._size(-1 if stop is None else stop)
        if first > last:
            raise DaryError(f"start={start} comes after stop={stop}: nodes are followed forwards")
        return first, last

    def _node(
        self, position: IntLike, start: IntLike, stop: IntLike | None
    ) -> tuple[int, int, int]:
        """A position in `self[start]`, and the sizes between which its node is to be followed."""
        first, last = self._span(start, stop)
        return within(position, "position", 0, self.d * first), first, last


def of_builder(kind: type[G], builder: Builder, seed: int | None) -> G:
    """A `History` of a `Replayer`, or a plain `Growth` of a `PlainBuilder`."""
    growth = object.__new__(kind)
    growth._builder, growth._seed = builder, seed
    return growth


def rule_of(growth: Growth) -> Rule:
    """The definition behind the name."""
    return growth._builder.rule


def legs_of(growth: Growth) -> tuple[Leg, ...]:
    """The legs of a plain growth."""
    return growth._legs


def check_initial(initial: Tree | None, d: IntLike) -> Tree:
    """The first tree of a growth, which is the lone root unless one is given."""
    if initial is None:
        return Tree.leaf(d)
    if instance(initial, Tree, "initial").d != check_arity(d):
        raise DaryError(f"mixed arities: d={d} is given, but the initial tree has d={initial.d}")
    return initial


def of_seed(name: str, d: int, n: int, seed: int) -> Growth:
    """The plain growth of one leg from the lone root. Pickles name this function."""
    with unpickling():
        initial = Tree.leaf(d)
    return of_legs(name, initial, [(n, seed)], seed)


def of_legs(name: str, initial: Tree, legs: Iterable[tuple[int, int]], seed: int | None) -> Growth:
    """Any plain growth. Pickles name this function."""
    with unpickling():
        checked = [check_leg(*leg) for leg in legs]
        size = instance(initial, Tree, "the first tree").n + sum(leg.steps for leg in checked)
        rule = as_rule(name, *check_size(initial.d, size))
        if not isinstance(rule, PlainRule) or not checked:
            raise DaryError(f"it lacks the steps of the rule {rule.name!r}")
    return of_builder(Growth, PlainBuilder.of_legs(rule, initial, joined(checked)), seed)


def check_leg(steps: object, seed: object) -> Leg:
    return Leg(natural(steps, "steps"), check_seed(natural(seed, "the seed")))
