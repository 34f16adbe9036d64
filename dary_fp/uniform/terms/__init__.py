"""Counting, listing and sampling terms: nested values, such as expressions, with `n` operators."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from dary_fp.internal.checks import IntLike, natural
from dary_fp.internal.errors import DaryError, brief
from dary_fp.uniform.randomness import check_seed
from dary_fp.uniform.terms import counting, listing, uniform, weighted
from dary_fp.uniform.terms.sizes import check_sizes
from dary_fp.uniform.terms.symbols import Symbols, check_symbols, evaluate

MAX_TERM_EDGES = 100_000_000  # n times the greatest arity


def count_terms(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike | range) -> int:
    """The number of terms with `n` operators. The arguments are as for `sample_term`.

    A leaf or an operator that is listed twice counts as two, and one of weight 0 does not count.

    >>> [count_terms(["x"], {1: abs, 2: max}, n) for n in range(6)]
    [1, 2, 6, 22, 90, 394]
    """
    return counting.count(*_check(leaves, nodes, n))


def all_terms(leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike | range) -> Iterator[Any]:
    """Every term that `count_terms` counts, lazily. The arguments are as for `sample_term`.

    They are in the order of their sizes, and then in the dictionary order of their postfix forms.
    Leaves come before operators, and a lower arity before a higher. Otherwise symbols are in the
    order in which they are listed.

    >>> list(all_terms(["x"], {1: "-{}".format, 2: "({} + {})".format}, 2))
    ['(x + (x + x))', '(x + -x)', '((x + x) + x)', '-(x + x)', '(-x + x)', '--x']
    """
    symbols, sizes = _check(leaves, nodes, n)
    values = symbols.leaves.values()
    postfixes = (postfix for size in sizes for postfix in listing.postfixes(symbols, size))
    return (evaluate(postfix, values, symbols.operators) for postfix in postfixes)


def sample_term(
    leaves: Iterable[Any],
    nodes: Mapping[Any, Any],
    n: IntLike | range,
    *,
    seed: IntLike | None = None,
) -> Any:
    """A random term with `n` operators, in linear time. If `n` is a range, a size is uniform in it.

    `leaves` has the values of a leaf. `nodes` maps an arity, or a range of them, to its operators:
    functions of that many terms, which are called as `Tree.fold` calls them. There are two laws.

    **Dicts give weights**, and each symbol comes up as often as its weight says. Here a quarter of
    the operators are `-`, whatever the leaves are. A range as a key shares its weight among its
    members. Weigh every operator or none. If you do, the leaves may still be a list.

    >>> minus, plus = "-{}".format, "({} + {})".format
    >>> sample_term({"x": 2, range(10): 1}, {1: {minus: 1}, 2: {plus: 3}}, 3, seed=7)
    '(((6 + x) + 7) + x)'

    **Lists give the uniform law**: each term of a size is as likely as any other. Then you do not
    choose the mix of operators: the more leaves there are, the rarer the narrow operators become.
    At n = 10, `-` makes up 32% of the operators with 1 leaf, 2.5% with 22, and 0.3% with 200.

    >>> sample_term(["x", "y"], {1: [minus], 2: [plus]}, 3, seed=7)
    '-(y + -y)'

    A `seed` gives the same term every time. Under the uniform law it gives similar terms at two
    sizes, so give each size its own. For many terms, `sample_terms` is far quicker than a loop.
    """
    symbols, sizes = _check(leaves, nodes, n)
    postfix, values = next(_sample(symbols, sizes, 1, check_seed(seed)))
    return evaluate(postfix, values, symbols.operators)


def sample_terms(
    leaves: Iterable[Any],
    nodes: Mapping[Any, Any],
    n: IntLike | range,
    count: IntLike,
    *,
    seed: IntLike | None = None,
) -> Iterator[Any]:
    """`count` independent terms, lazily. Dicts give weights, and lists the uniform law.

    The other arguments are as for `sample_term`, which gives the first of these terms. With one
    seed, fewer terms are the start of more.

    >>> list(sample_terms([0], {range(1, 4): lambda *operands: 1 + sum(operands)}, 15, 3))
    [15, 15, 15]
    """
    symbols, sizes = _check(leaves, nodes, n)
    seed = check_seed(seed)
    sampled = _sample(symbols, sizes, natural(count, "count"), seed)
    return (evaluate(postfix, values, symbols.operators) for postfix, values in sampled)


def _sample(
    symbols: Symbols, sizes: range, count: int, seed: int
) -> Iterator[tuple[list[int], Sequence[Any]]]:
    """Each term's postfix, with the leaves that its symbols refer to."""
    if symbols.weights is not None:
        return weighted.postfixes(symbols, sizes, count, seed)
    [leaves], endless = symbols.leaves.groups, uniform.postfixes(symbols, sizes, seed)
    return ((next(endless), leaves) for _ in range(count))


def _check(
    leaves: Iterable[Any], nodes: Mapping[Any, Any], n: IntLike | range
) -> tuple[Symbols, range]:
    sizes = check_sizes(n)
    symbols = check_symbols(leaves, nodes, sizes[-1])
    if sizes[-1] * symbols.widest > MAX_TERM_EDGES:
        raise DaryError(
            f"n={brief(sizes[-1])} with an arity of {symbols.widest:,} is past the limit: "
            f"n times the greatest arity must be at most {MAX_TERM_EDGES:,}"
        )
    return symbols, sizes
