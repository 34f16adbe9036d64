"""`grow`, the one way to a random growth, and `survey_histories`, for many of them."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any, TypeAlias, TypeVar, overload

from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.paired import Choice
from dary_fp.growth.histories.growth import Growth, check_initial, of_builder
from dary_fp.growth.histories.history import History
from dary_fp.growth.histories.plain import Leg, PlainBuilder
from dary_fp.growth.histories.random_steps import sample_steps
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.steps import Steps
from dary_fp.growth.rules.definition import Reversible, Rule, RuleLike
from dary_fp.growth.rules.table import BijectionName, PlainName, as_rule
from dary_fp.internal.checks import IntLike, check_size, natural
from dary_fp.trees.marked import LeafMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed, nth_seed
from dary_fp.uniform.surveys import measure_each

T = TypeVar("T")

# A rule that is typed as a plain `str` gives a `History`, as programs written for 1.1 expect. Type
# variables keep a rule of type Any from matching several overloads, which would give Any.
B = TypeVar("B", bound=BijectionName)
L = TypeVar("L", bound=PlainName)
R = TypeVar("R", bound=str)
_Own: TypeAlias = Bijection[Choice, LeafMarked]


@overload
def grow(
    d: IntLike,
    n: IntLike,
    *,
    seed: IntLike | None = None,
    rule: B | _Own = ...,
    initial: Tree | None = None,
) -> History: ...
@overload
def grow(  # type: ignore[overload-overlap]
    d: IntLike,
    n: IntLike,
    *,
    seed: IntLike | None = None,
    rule: L | _Own,
    initial: Tree | None = None,
) -> Growth: ...
@overload
def grow(
    d: IntLike,
    n: IntLike,
    *,
    seed: IntLike | None = None,
    rule: R | _Own,
    initial: Tree | None = None,
) -> History: ...
def grow(
    d: IntLike,
    n: IntLike,
    *,
    seed: IntLike | None = None,
    rule: RuleLike = "marckert",
    initial: Tree | None = None,
) -> Growth:
    """Grow a random tree in `n` steps, each of which adds an internal node with `d` children.

    The result `g` is the sequence of all the trees: `g[k]` is the one after `k` steps, and `g.tree`
    is the last. If you need only that one, `sample` is quicker.

    A `seed` is an integer from 0 up. With the same seed, a shorter growth is the start of a longer
    one. Without one, a seed is made up and kept in `g.seed`. The first tree is the lone root, or
    the tree `initial`. If it is uniform, as the lone root is, then so is every tree on the way.

    `rule` says how a step is taken. A bijection gives a `History`, which knows its steps:

    - "marckert" is the paper's step, `enlarge`. O(n log n).
    - "remy" and "third" are `remy_enlarge` and `third_enlarge`, for d = 2.
    - A `Bijection` of your own takes a pair `(marked, letter)`, and gives a `LeafMarked`. The
      module `maps` has an example, and `laws.check_rule` checks one.

    The other rules give a plain `Growth`:

    - "shuffled" is the paper's growth up to the order of children, in linear time.
    - "nested" gives children to one leaf, so that each tree is a subset of the next. O(n²).
    - "haas-stephenson" puts a node in an edge, in linear time. From d = 3 on it is *not* uniform.

    >>> grow(3, 1000, seed=7)
    <History d=3 n=1000 rule='marckert' seed=7>
    >>> grow(3, 1000, seed=7, rule="shuffled")
    <Growth d=3 n=1000 rule='shuffled' seed=7>
    >>> grow(2, 1000, seed=7, initial=Tree.from_code("11000"))
    <History d=2 n=1000 rule='marckert' seed=7 from size 2>
    """
    first, definition = check_growth(d, n, rule, initial)
    d, n, seed = first.d, natural(n, "n"), check_seed(seed)
    if isinstance(definition, Reversible):
        steps = Steps(d, sample_steps(d, seed, first.n, first.n + n))
        return of_builder(History, Replayer(definition, first, steps), seed)
    return of_builder(Growth, PlainBuilder.of_legs(definition, first, (Leg(n, seed),)), seed)


def check_growth(d: IntLike, n: IntLike, rule: RuleLike, initial: Tree | None) -> tuple[Tree, Rule]:
    """The first tree and the rule of a growth that stays within the limits."""
    first = check_initial(initial, d)
    return first, as_rule(rule, *check_size(d, first.n + natural(n, "n")))


@overload
def survey_histories(
    statistic: Callable[[History], T],
    d: IntLike,
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
    rule: B | _Own = ...,
    initial: Tree | None = None,
    executor: Executor | None = None,
) -> list[T]: ...
@overload
def survey_histories(
    statistic: Callable[[Growth], T],
    d: IntLike,
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
    rule: L | _Own,
    initial: Tree | None = None,
    executor: Executor | None = None,
) -> list[T]: ...
@overload
def survey_histories(
    statistic: Callable[[History], T],
    d: IntLike,
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
    rule: R | _Own,
    initial: Tree | None = None,
    executor: Executor | None = None,
) -> list[T]: ...
def survey_histories(
    statistic: Callable[[Any], T],
    d: IntLike,
    n: IntLike,
    count: IntLike,
    *,
    seed: IntLike | None = None,
    rule: RuleLike = "marckert",
    initial: Tree | None = None,
    executor: Executor | None = None,
) -> list[T]:
    """The list of `statistic(g)` for `count` independent growths `g`.

    `d`, `n`, `rule` and `initial` are as for `grow`, and `executor` is as for `survey`. From the
    one `seed`, each growth gets a seed of its own, with which `grow` gives it again.

    Two surveys with one `seed` are correlated, since a shorter growth is the start of a longer one.
    To compare sizes, give each a seed of its own.

    >>> survey_histories(lambda h: h == grow(3, 10, seed=h.seed), 3, 10, 2, seed=7)
    [True, True]
    """
    check_growth(d, n, rule, initial)
    nth = partial(_nth_growth, partial(grow, d, n, rule=rule, initial=initial), check_seed(seed))
    return measure_each(statistic, nth, count, executor)


def _nth_growth(of_seed: Callable[..., Growth], seed: int, index: int) -> Growth:
    return of_seed(seed=nth_seed(seed, index))
