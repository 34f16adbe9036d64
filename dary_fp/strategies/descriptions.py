"""The `leaves` and `nodes` that describe terms, as strategies of leaves and of functions."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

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

Functions: TypeAlias = dict[range, SearchStrategy[Callable[..., Any]]]  # by their arities


def as_strategies(
    leaves: SearchStrategy[Any] | Iterable[Any], nodes: Mapping[Any, Any]
) -> tuple[SearchStrategy[Any], Functions]:
    """Check a description. Any part of it may be a strategy already."""
    if isinstance(leaves, SearchStrategy):
        return leaves, _functions(nodes, None)
    listed = check_leaves(leaves)
    return _leaves(listed), _functions(nodes, listed)


def _leaves(leaves: Leaves) -> SearchStrategy[Any]:
    """A group is chosen first, so that a long range does not crowd out the other leaves."""
    groups = leaves.groups
    if len(groups) == 1:
        return _one_of(groups[0])
    if len(groups) == leaves.count:
        return _one_of([leaf for (leaf,) in groups])
    return _one_of(groups).flatmap(_one_of)


def _functions(nodes: Mapping[Any, Any], leaves: Leaves | None) -> Functions:
    pairs = check_nodes(nodes)
    found = [(arities, _checked(x)) for arities, x in pairs if isinstance(x, SearchStrategy)]
    listed = [(arities, x) for arities, x in pairs if not isinstance(x, SearchStrategy)]
    for operators in check_operators(listed, leaves, has_others=bool(found)):
        found.append((operators.arities, _one_of(operators.functions)))
    if not found:
        raise DaryError(f"nodes must map one arity or more to functions, not {brief(nodes)}")
    functions: Functions = {}
    for arities, some in found:
        functions[arities] = functions[arities] | some if arities in functions else some
    return functions


def _checked(given: SearchStrategy[Any]) -> SearchStrategy[Callable[..., Any]]:
    def checked(function: Callable[..., T]) -> Callable[..., T]:
        check_functions(node=function)
        return function

    return given.map(checked)


def _one_of(values: Sequence[T]) -> SearchStrategy[T]:
    if length(values) > sys.maxsize:  # on 32 bits, where `sampled_from` cannot take its `len`
        return st.integers(0, length(values) - 1).map(values.__getitem__)
    return st.sampled_from(values) if len(values) > 1 else st.just(values[0])
