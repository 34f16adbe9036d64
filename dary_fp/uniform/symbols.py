"""The leaves and operators that terms are made of, as users describe them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from dary_fp.internal.checks import MAX_ARITY, check_functions, in_order, integer, within
from dary_fp.internal.errors import DaryError, show

MAX_LISTED = 1_000_000  # leaves, unless they are a range, and operators
_MOST_IN_A_RANGE = 2**62


class Symbols(NamedTuple):
    """Inside, a term is a *word*: its symbols in postfix order, each operator after its operands.

    Leaf `i` has the symbol `i`, and operator `j` the symbol `~j`, which is negative.
    """

    leaves: Sequence[Any]
    operators: list[tuple[int, Callable[..., Any]]]  # each after its arity, sorted by those

    @property
    def widest(self) -> int:
        return self.operators[-1][0] if self.operators else 0

    def evaluate(self, word: Iterable[int]) -> Any:
        """The user's value for a word."""
        (leaves, operators), stack = self, []
        for symbol in word:
            if symbol >= 0:
                stack.append(leaves[symbol])
            else:
                arity, function = operators[~symbol]
                stack[-arity:] = [function(*stack[-arity:])]
        return stack[0]


def check_symbols(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: int) -> Symbols:
    """A description from which terms of `n` operators can be made."""
    listed = check_leaves(leaves)
    groups = [(arities, check_operators(given)) for arities, given in check_nodes(nodes)]
    if (count := sum(len(arities) * len(group) for arities, group in groups)) > MAX_LISTED:
        raise DaryError(f"{count:,} operators is past the limit of {MAX_LISTED:,}")
    if n and not count:
        raise DaryError(f"nodes has no operator, but a term of size n={show(n)} needs some")
    operators = [(k, function) for arities, group in groups for k in arities for function in group]
    return Symbols(listed, sorted(operators, key=lambda operator: operator[0]))


def check_leaves(leaves: Iterable[Any]) -> Sequence[Any]:
    """The values that a leaf may have."""
    if isinstance(leaves, range) and leaves[_MOST_IN_A_RANGE:]:
        raise DaryError(f"a range of leaves is limited to 2**62 values, but this is {show(leaves)}")
    listed = leaves if isinstance(leaves, range) else _listed(leaves, "leaves")
    if not listed:
        raise DaryError("leaves is empty, but every term has a leaf")
    return listed


def check_nodes(nodes: Mapping[Any, Any]) -> list[tuple[range, Any]]:
    """Each key as an increasing range of arities, with its value."""
    if not isinstance(nodes, Mapping):
        raise DaryError(f"nodes must map one arity or more to functions, not {show(nodes)}")
    return [(_arities(key), given) for key, given in nodes.items()]


def check_operators(given: Any) -> Sequence[Callable[..., Any]]:
    """A value of `nodes`: one function, or several."""
    is_several = isinstance(given, Iterable) and not callable(given) and not isinstance(given, str)
    functions = _listed(given, "the operators of an arity") if is_several else [given]
    for function in functions:
        check_functions(node=function)
    return functions


def _listed(values: Iterable[Any], name: str) -> list[Any]:
    listed = list(islice(in_order(values, name), MAX_LISTED + 1))
    if len(listed) > MAX_LISTED:
        raise DaryError(f"{name} are past the limit of {MAX_LISTED:,} values")
    return listed


def _arities(key: int | range) -> range:
    if not isinstance(key, range):
        return range(arity := _arity(key), arity + 1)
    if not key:
        raise DaryError(f"{key} holds no arity")
    low, high = sorted(map(_arity, (key[0], key[-1])))
    return range(low, high + 1, abs(key.step))


def _arity(arity: int) -> int:
    if integer(arity, "an arity") == 0:
        raise DaryError("a node of arity 0 is a leaf: put its values in leaves")
    return within(arity, "the arity", 1, MAX_ARITY)
