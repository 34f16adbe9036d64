"""The `leaves` and `nodes` that describe terms, as strategies of leaves and of functions."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import ceil
from typing import Any, NamedTuple, TypeVar

from hypothesis import strategies as st
from hypothesis.strategies import SearchStrategy

from dary_fp.internal.checks import check_functions
from dary_fp.internal.errors import DaryError, brief
from dary_fp.uniform.terms.description import (
    Leaves,
    check_leaves,
    check_nodes,
    check_operators,
    length,
)

T = TypeVar("T")

_MOST_TURNS = 16  # of one kind in the mixed palette, so that a long list does not crowd out others


class Grammar(NamedTuple):
    """A checked description. A *kind* of node is a key of `nodes`, as a range of arities."""

    leaves: SearchStrategy[Any]
    functions: dict[range, SearchStrategy[Callable[..., Any]]]  # by kind, the narrowest first
    palettes: list[list[range]]  # each example takes the kinds of its nodes from one of these


def as_grammar(leaves: SearchStrategy[Any] | Iterable[Any], nodes: Mapping[Any, Any]) -> Grammar:
    """Check a description. Any part of it may be a strategy already."""
    if isinstance(leaves, SearchStrategy):
        return _grammar(leaves, nodes, None)
    listed = check_leaves(leaves)
    return _grammar(_leaves(listed), nodes, listed)


def _leaves(leaves: Leaves) -> SearchStrategy[Any]:
    """A group is chosen first, so that a long range does not crowd out the other leaves."""
    groups = leaves.groups
    if len(groups) == 1:
        return _one_of(groups[0])
    if len(groups) == leaves.count:
        return _one_of([leaf for (leaf,) in groups])
    return _one_of(groups).flatmap(_one_of)


def _grammar(
    leaves: SearchStrategy[Any], nodes: Mapping[Any, Any], known: Leaves | None
) -> Grammar:
    pairs = check_nodes(nodes)
    found = [(kind, _checked(x)) for kind, x in pairs if isinstance(x, SearchStrategy)]
    listed = [(kind, x) for kind, x in pairs if not isinstance(x, SearchStrategy)]
    counts: Counter[range] = Counter()
    for operators in check_operators(listed, known, has_others=bool(found)):
        found.append((operators.arities, _one_of(operators.functions)))
        counts[operators.arities] += len(operators.functions)
    if not found:
        raise DaryError(f"nodes must map one arity or more to functions, not {brief(nodes)}")
    functions: dict[range, SearchStrategy[Callable[..., Any]]] = {}
    for kind, some in sorted(found, key=lambda pair: (pair[0][0], len(pair[0]))):
        functions[kind] = functions[kind] | some if kind in functions else some
    return Grammar(leaves, functions, _palettes(list(functions), counts))


def _palettes(kinds: list[range], counts: Counter[range]) -> list[list[range]]:
    """Each kind alone, for extreme shapes, and far more often a mix of all the kinds.

    The mix has each kind in proportion to its number of listed functions. We cannot count the
    functions of a strategy, so it is taken to be like the longest list.
    """
    longest = max(counts.values(), default=1)
    scale = min(1, _MOST_TURNS / longest)
    mix = [kind for kind in kinds for _ in range(ceil(scale * counts.get(kind, longest)))]
    return [[kind] for kind in kinds] + [mix] * 12 * (len(kinds) - 1)


def _checked(given: SearchStrategy[Any]) -> SearchStrategy[Callable[..., Any]]:
    def checked(function: Callable[..., T]) -> Callable[..., T]:
        check_functions(node=function)
        return function

    return given.map(checked)


def _one_of(values: Sequence[T]) -> SearchStrategy[T]:
    if length(values) > sys.maxsize:  # on 32 bits, where `sampled_from` cannot take its `len`
        return st.integers(0, length(values) - 1).map(values.__getitem__)
    return st.sampled_from(values) if len(values) > 1 else st.just(values[0])
