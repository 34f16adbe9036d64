"""Hypothesis strategies for trees and all that is made of them.

Sizes are numbers of internal nodes, and are spread over the whole range allowed. Shapes are deep,
wide, regular or like uniform ones, and a failure shrinks until no node can be removed. `d` may be
a strategy too. Importing this module makes `st.from_type(Tree)` work.

>>> from hypothesis import find
>>> find(trees(3), lambda tree: tree.height >= 3)
Tree.from_code('1110000000')
"""

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from types import NotImplementedType
from typing import Any, TypeAlias, TypeVar, overload

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy
from pyrsistent import pvector

from dary_fp.bijections.root import remove_root
from dary_fp.bijections.rotate import unrotate
from dary_fp.growth.histories.history import History, replay
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import MAX_ARITY, check_arity, natural
from dary_fp.internal.display import in_full
from dary_fp.internal.errors import DaryError, warn_the_caller
from dary_fp.strategies.descriptions import as_grammar
from dary_fp.strategies.filling import draw_term
from dary_fp.strategies.heights import Bound
from dary_fp.strategies.marks import draw_edge_marked, draw_leaf_marked
from dary_fp.strategies.pruning import draw_tree
from dary_fp.strategies.steps import draw_steps
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree

__all__ = [
    "edge_marked_trees",
    "excursion_forests",
    "forests",
    "histories",
    "leaf_marked_trees",
    "letters",
    "terms",
    "trees",
]

T = TypeVar("T")
L = TypeVar("L")
K = TypeVar("K", bound=int | range)
Arity: TypeAlias = int | SearchStrategy[int]

# Hypothesis gives up on an example that takes too many choices, or too long.
_MAX_SIZE = 1_000
_MAX_MARKED_ARITY = 1_000
_MAX_HISTORY_MARKS = 2_000
_MOST_LEAVES = 50_000
_SPAN = 30  # of sizes, when `max_size` is left out


def letters(d: int) -> SearchStrategy[int]:
    """The letters of `range(d)`, for `enlarge` and `rotate`. They shrink to 0.

    >>> from hypothesis import find
    >>> find(letters(3), lambda letter: letter > 1)
    2
    """
    return st.integers(0, check_arity(d) - 1)


def trees(
    d: Arity, *, min_size: int = 0, max_size: int | None = None, max_height: int | None = None
) -> SearchStrategy[Tree]:
    """Trees whose internal nodes have `d` children, for Hypothesis's `given`.

    `d` may be a strategy of integers too. The number of internal nodes goes from `min_size` to
    `max_size`. That is `min_size + 30` by default, and 1,000 at most. Shapes are not uniform, since
    bugs hide at the extremes. A failure shrinks towards the left comb of size `min_size`.

    With `max_height`, no tree has a greater `height`, and sizes stop at the greatest that fits. A
    `min_size` that cannot fit is refused. If `d` is a strategy, it must fit every `d` drawn.

    >>> from hypothesis import given
    >>> @given(trees(3, max_size=5))
    ... def test_leaves(tree):
    ...     assert len(tree.leaves) == 2 * tree.n + 1
    >>> test_leaves()
    """
    arities = _arities(d, check_arity)

    def limits(d: int) -> tuple[range, Bound | None]:
        bound = _bound(max_height, [range(d, d + 1)])
        return _size_range(min_size, max_size, bound=bound), bound

    # Bad limits are refused here, and not only once an example is drawn.
    if max_height is None:
        _size_range(min_size, max_size)
    elif isinstance(d, SearchStrategy):  # what fits depends on d, so refuse what no d could fit
        _size_range(min_size, max_size, sys.maxsize, _bound(max_height, [range(1, MAX_ARITY + 1)]))
    else:
        limits(check_arity(d))
    return _trees(arities, limits)


def edge_marked_trees(
    d: Arity, *, min_size: int = 0, max_size: int | None = None
) -> SearchStrategy[EdgeMarked]:
    """Trees with `d - 1` marked edges and buds, for `cut` and `enlarge`. Marks shrink to buds.

    `d`, `min_size` and `max_size` are as for `trees`.

    >>> from hypothesis import find
    >>> find(edge_marked_trees(3), lambda marked: True)  # the simplest
    EdgeMarked(Tree.leaf(3), edges=[], buds=[0, 1])
    """
    return _edge_marked(_arities(d, _marked_arity), _size_range(min_size, max_size))


def leaf_marked_trees(
    d: Arity, *, min_size: int = 1, max_size: int | None = None
) -> SearchStrategy[LeafMarked]:
    """Trees of size 1 or more with `d - 1` marked leaves, for `remove_root` and `reduce`.

    `d`, `min_size` and `max_size` are as for `trees`.

    >>> from hypothesis import find
    >>> find(leaf_marked_trees(2), lambda marked: True)  # the simplest
    LeafMarked(Tree.from_code('100'), leaves=[(0,)])
    """
    sizes = _size_range(max(1, natural(min_size, "min_size")), max_size)
    return _leaf_marked(_arities(d, _marked_arity), sizes)


def forests(d: Arity, *, min_size: int = 0, max_size: int | None = None) -> SearchStrategy[Forest]:
    """Forests, for `add_root` and `unrotate`.

    `d`, `min_size` and `max_size` are as for `trees`. The size is that of all the trees of a forest
    together.

    >>> from hypothesis import find
    >>> len(find(forests(3), lambda forest: True))
    3
    """
    sizes = _size_range(min_size, max_size)
    with_root = range(sizes.start + 1, sizes.stop + 1)
    return _forests(_leaf_marked(_arities(d, _marked_arity), with_root))


def excursion_forests(
    d: Arity, *, min_size: int = 0, max_size: int | None = None
) -> SearchStrategy[Forest]:
    """Forests that are excursions, for `rotate` and `uncut`.

    `d`, `min_size` and `max_size` are as for `trees`.

    >>> from hypothesis import find
    >>> from dary_fp import leaf_sequence
    >>> leaf_sequence(find(excursion_forests(3), lambda forest: True))  # the simplest
    (0, 0, 0, -1)
    """
    return _excursions(forests(d, min_size=min_size, max_size=max_size))


def histories(
    d: Arity, *, min_size: int = 0, max_size: int | None = None, rule: RuleLike = "marckert"
) -> SearchStrategy[History]:
    """Histories under a `rule` that is a bijection. They shrink to fewer and simpler steps.

    `d`, `min_size` and `max_size` are as for `trees`, and the size is the number of steps.

    >>> from hypothesis import find
    >>> list(find(histories(2, min_size=1), lambda h: True).steps)  # the simplest
    [Step(positions=[], buds=[0], letter=0)]
    """

    def of_arity(d: int) -> SearchStrategy[History]:
        sizes = _size_range(min_size, max_size, limit=min(_MAX_SIZE, _MAX_HISTORY_MARKS // d))
        if max_size is None and sizes[-1] == 0:
            cause = f"a history of d={d} has no steps, as Hypothesis bounds the choices"
            limit = f"d times the size is at most {_MAX_HISTORY_MARKS:,}"
            warn_the_caller(UserWarning(f"{cause}: {limit}. Draw a seed for `grow` instead"))
        as_reversible(rule, d, "histories")
        return _histories(d, sizes, rule)

    if not isinstance(d, SearchStrategy):
        return of_arity(check_arity(d))
    of_arity(2)  # d = 2 allows every rule and size, so what it refuses is wrong for any d
    return _arities(d, check_arity).flatmap(of_arity)


# A term is a leaf, or what a function returns. Among weighted leaves a range stands for its
# numbers, which no type can say, so weighted leaves take the first overload. mypy finds no common
# type for functions of different arities, so such functions take the last overload.
@overload
def terms(
    leaves: Mapping[Any, Any],
    nodes: Mapping[Any, object],
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_height: int | None = None,
) -> SearchStrategy[Any]: ...
@overload
def terms(
    leaves: SearchStrategy[L] | Iterable[L],
    nodes: Mapping[K, Callable[..., T] | SearchStrategy[Callable[..., T]]],
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_height: int | None = None,
) -> SearchStrategy[L | T]: ...
@overload
def terms(
    leaves: SearchStrategy[Any] | Iterable[Any],
    nodes: Mapping[Any, object],
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_height: int | None = None,
) -> SearchStrategy[Any]: ...
def terms(
    leaves: SearchStrategy[Any] | Iterable[Any],
    nodes: Mapping[Any, Any],
    *,
    min_size: int = 0,
    max_size: int | None = None,
    max_height: int | None = None,
) -> SearchStrategy[Any]:
    """Recursive data of mixed arities, with the shapes of `trees`.

    `leaves` is a strategy or a list. `nodes` has, for each arity, a function of that many terms, or
    a list or a strategy of such functions. The size is the number of calls to them, and
    `min_size` and `max_size` are as for `trees`. `max_height` bounds how deeply the calls nest.

    In shrinking, a subterm can give way to a leaf, or to a subterm of its own. A key may also be
    a range of arities, and such a node shrinks to fewer children.

    In a term that is too large for Hypothesis, later leaves and functions repeat earlier ones. A
    repeated leaf is a copy, unless it is a hashable constant, as from `st.just`. You get a warning
    if terms could pass 50,000 leaves. Nothing here recurses, but printing a term may.

    Weights are taken as by `sample_term`, but here they only leave out the symbols of weight 0.

    >>> from hypothesis import find
    >>> sums = terms(st.just("x"), {1: "-{}".format, 2: "({} + {})".format})
    >>> find(sums, lambda text: "+ -" in text)
    '(x + -x)'
    """
    grammar = as_grammar(leaves, nodes)
    bound = _bound(max_height, list(grammar.functions))
    sizes = _size_range(min_size, max_size, bound=bound)
    widest = max(arities[-1] for arities in grammar.functions)
    if widest * sizes[-1] > _MOST_LEAVES:
        cause = f"terms of over {_MOST_LEAVES:,} leaves may be too slow for Hypothesis"
        limit = f"with {widest:,} children a node, keep max_size to {_MOST_LEAVES // widest:,}"
        warn_the_caller(UserWarning(f"{cause}: {limit}"))
    return _terms(grammar, sizes, bound)


def _arities(d: Arity, check: Callable[[int], int]) -> SearchStrategy[int]:
    return d.map(check) if isinstance(d, SearchStrategy) else st.just(check(d))


def _marked_arity(d: int) -> int:
    if (arity := check_arity(d)) > _MAX_MARKED_ARITY:
        raise DaryError(
            f"d={arity} is past the limit of {_MAX_MARKED_ARITY:,} for marked trees and forests, "
            f"as Hypothesis bounds the time for one example"
        )
    return arity


def _bound(max_height: int | None, kinds: list[range]) -> Bound | None:
    return None if max_height is None else Bound(natural(max_height, "max_height"), kinds)


def _size_range(
    min_size: int, max_size: int | None, limit: int = _MAX_SIZE, bound: Bound | None = None
) -> range:
    low = natural(min_size, "min_size")
    high = max(low, min(low + _SPAN, limit)) if max_size is None else natural(max_size, "max_size")
    if high < low:
        raise DaryError(f"max_size={high} is less than the least size, {low}")
    if bound is not None:
        high = min(high, bound.greatest_size)
        if high < low:
            raise DaryError(
                f"min_size={low} does not fit in max_height={bound.height}: with an arity of "
                f"{bound.widest:,}, the greatest size that fits is {high}"
            )
    if high > limit:
        raise DaryError(
            f"a size of {high} is past the limit of {limit:,}, as Hypothesis bounds the choices "
            f"in one example: draw a seed for `sample` or `grow` instead"
        )
    return range(low, high + 1)


_terms = st.composite(draw_term)


@st.composite
def _trees(
    draw: DrawFn, arities: SearchStrategy[int], limits: Callable[[int], tuple[range, Bound | None]]
) -> Tree:
    d = draw(arities)
    return draw_tree(draw, d, *limits(d))


@st.composite
def _edge_marked(draw: DrawFn, arities: SearchStrategy[int], sizes: range) -> EdgeMarked:
    return draw_edge_marked(draw, draw(arities), sizes)


@st.composite
def _leaf_marked(draw: DrawFn, arities: SearchStrategy[int], sizes: range) -> LeafMarked:
    return draw_leaf_marked(draw, draw(arities), sizes)


# With `map` for these two, Hypothesis would print a forest as the call that made it.
@st.composite
def _forests(draw: DrawFn, trees: SearchStrategy[LeafMarked]) -> Forest:
    return remove_root(draw(trees))


@st.composite
def _excursions(draw: DrawFn, forests: SearchStrategy[Forest]) -> Forest:
    return unrotate(draw(forests))[0]


@st.composite
def _histories(draw: DrawFn, d: int, sizes: range, rule: RuleLike) -> History:
    return replay(d, draw_steps(draw, d, sizes), rule=rule)


def _print_forests_in_full() -> None:
    """A PVector cannot be given a `_repr_pretty_`. Hypothesis does not promise this other way."""
    with suppress(ImportError, AttributeError, TypeError):
        from hypothesis.vendor.pretty import for_type_by_name

        kind = type(pvector([0]))
        for_type_by_name(kind.__module__, kind.__name__, lambda x, p, _: p.text(in_full(x)))


def _from_type(wanted: type) -> SearchStrategy[Tree] | NotImplementedType:
    """Hypothesis asks this for `Iterable[int]` too, and for all else that `Tree` inherits from."""
    return trees(st.sampled_from([2, 3, 1, 4, 5])) if wanted is Tree else NotImplemented


_print_forests_in_full()
st.register_type_strategy(Tree, _from_type)
