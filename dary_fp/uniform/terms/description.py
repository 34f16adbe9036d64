"""Checking a description: the `leaves` and `nodes` in which users list or weigh their symbols."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from fractions import Fraction
from itertools import accumulate, islice
from typing import Any, NamedTuple

from dary_fp.internal.checks import MAX_ARITY, check_functions, in_order, integer, within
from dary_fp.internal.errors import DaryError, brief
from dary_fp.uniform.terms.weights import all_zero, positive_weights

MAX_LISTED = 1_000_000  # leaves, where a range counts as one, and operators
_MOST_LEAVES = 2**62  # with every member of a range

_BOTH_SPELLINGS = (
    "for uniform terms, use lists throughout, as in ['x', 'y'] and {1: [neg], 2: [add, mul]}; "
    "for weighted terms, weigh every operator, as in {1: {neg: 1}, 2: {add: 5, mul: 3}}"
)


class Leaves:
    """The values that a leaf may have, in *groups*. A group's members share its weight evenly.

    A list or a range is one group. A dict has a group for each key whose weight is not 0.

    >>> leaves = check_leaves({"x": 3, "y": 0, range(10, 13): 1})
    >>> leaves.groups, leaves.count, leaves[2]
    ([('x',), range(10, 13)], 4, 11)
    """

    def __init__(self, groups: list[Sequence[Any]], weights: list[Fraction] | None = None) -> None:
        self.groups, self.weights = groups, weights
        self._starts = list(accumulate(map(length, groups), initial=0))
        self.count = self._starts[-1]

    def __getitem__(self, index: int) -> Any:
        group = bisect_right(self._starts, index) - 1
        return self.groups[group][index - self._starts[group]]

    def values(self) -> "Sequence[Any] | Leaves":
        """The same leaves, in the form that is quickest to index."""
        return self.groups[0] if len(self.groups) == 1 else self


class Operators(NamedTuple):
    """One key of `nodes`, with its functions. Functions of weight 0 are left out."""

    arities: range
    functions: Sequence[Callable[..., Any]]
    weights: list[Fraction] | None


def length(group: Sequence[Any]) -> int:
    """`len` of a group that is not empty. On 32 bits, `len` itself refuses `range(2**31)`."""
    return group.index(group[-1]) + 1 if isinstance(group, range) else len(group)


def check_leaves(leaves: Iterable[Any]) -> Leaves:
    """The argument `leaves`: a collection, or a dict of weights."""
    if not isinstance(leaves, Mapping):
        listed = _short_range(leaves) if isinstance(leaves, range) else _listed(leaves, "leaves")
        _check_some(listed)
        return Leaves([listed])
    _check_some(leaves)
    _check_few(leaves, "leaves")
    weighted = positive_weights(leaves, "leaf")
    if not weighted:
        raise all_zero(list(leaves), "leaf")
    groups = [_group(key) for key, _ in weighted]
    if sum(map(length, groups)) > _MOST_LEAVES:
        raise DaryError("the ranges among the leaves are limited to 2**62 values in all")
    return Leaves(groups, [weight for _, weight in weighted])


def check_nodes(nodes: Mapping[Any, Any]) -> list[tuple[range, Any]]:
    """Each key as an increasing range of arities, with its value."""
    if not isinstance(nodes, Mapping):
        raise DaryError(f"nodes must map one arity or more to functions, not {brief(nodes)}")
    return [(_arities(key), given) for key, given in nodes.items()]


def check_operators(
    pairs: list[tuple[range, Any]], leaves: Leaves | None, has_others: bool = False
) -> list[Operators]:
    """The pairs from `check_nodes` that have an operator. All have weights, or none has.

    `leaves` is None where a strategy gives them. `has_others` if strategies give operators too.
    """
    found = [_operators(arities, given) for arities, given in pairs]
    found = [each for each in found if each.functions]
    weighed = [function for _, given in pairs if _is_weights(given) for function in given]
    unweighted = [each for each in found if each.weights is None]
    if unweighted and (weighed or (leaves and leaves.weights)):
        others = "other operators" if weighed else "the leaves"
        raise DaryError(
            f"{others} have weights, but the operators of arity {unweighted[0].arities[0]} have "
            f"none, so the law is unclear: {_BOTH_SPELLINGS}"
        )
    if weighed and not found and not has_others:
        raise all_zero(weighed, "operator")
    return found


def _operators(arities: range, given: Any) -> Operators:
    """A value of `nodes` is one function, several, or a dict from functions to their weights."""
    name = "the operators of an arity"
    if _is_weights(given):
        functions = _listed(iter(given), name)
    elif isinstance(given, Iterable) and not callable(given) and not isinstance(given, str):
        functions = _listed(given, name)
    else:
        functions = [given]
    for function in functions:
        check_functions(node=function)
    if not _is_weights(given):
        return Operators(arities, functions, None)
    weighted = positive_weights(given, "operator")
    return Operators(arities, [each for each, _ in weighted], [weight for _, weight in weighted])


def _is_weights(given: object) -> bool:
    return isinstance(given, Mapping) and not callable(given)


def _group(key: object) -> Sequence[Any]:
    """The leaves that a key of a dict stands for."""
    if not isinstance(key, range):
        return (key,)
    if not key:
        raise DaryError(f"{brief(key)} has a weight, but holds no leaf")
    return _short_range(key)


def _short_range(leaves: range) -> range:
    if leaves[_MOST_LEAVES:]:
        raise DaryError(
            f"a range of leaves is limited to 2**62 values, but this is {brief(leaves)}"
        )
    return leaves


def _listed(values: Iterable[Any], name: str) -> list[Any]:
    listed = list(islice(in_order(values, name), MAX_LISTED + 1))
    _check_few(listed, name)
    return listed


def _check_few(values: Sized, name: str) -> None:
    if len(values) > MAX_LISTED:
        raise DaryError(f"{name} are past the limit of {MAX_LISTED:,} values")


def _check_some(leaves: Sized) -> None:
    if not leaves:
        raise DaryError("leaves is empty, but every term has a leaf")


def _arities(key: int | range) -> range:
    if not isinstance(key, range):
        arity = _arity(key)
        return range(arity, arity + 1)
    if not key:
        raise DaryError(f"{key} holds no arity")
    low, high = sorted(map(_arity, (key[0], key[-1])))
    return range(low, high + 1, abs(key.step))


def _arity(arity: int) -> int:
    if integer(arity, "an arity") == 0:
        raise DaryError("a node of arity 0 is a leaf: put its values in leaves")
    return within(arity, "the arity", 1, MAX_ARITY)
