"""Exact probabilities, from following every possible step."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

from pyrsistent import pmap

from dary_fp.growth import haas_stephenson
from dary_fp.growth.domains import all_steps, count_leaf_markings, count_steps, leaf_markings
from dary_fp.growth.rules import HAAS_STEPHENSON, RULES, RuleLike, as_rule
from dary_fp.internal.errors import DaryError
from dary_fp.internal.limits import check_cases, check_size, choice, instance
from dary_fp.internal.progress import report
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import count

GROWTHS = (*RULES, HAAS_STEPHENSON)


def transitions(
    tree: Tree, *, rule: RuleLike = "marckert", backward: bool = False
) -> Mapping[Tree, Fraction]:
    """The law of the next tree of a growth or, with `backward`, of the one before.

    Forwards, `rule` may also be "haas-stephenson".

    >>> law = transitions(Tree.from_code("100"), rule="remy")
    >>> sorted((tree.code, str(chance)) for tree, chance in law.items())
    [('10100', '1/2'), ('11000', '1/2')]
    """
    d = instance(tree, Tree, "the tree").d
    check_growth(rule, d)
    return _by_tree(_shares((_predecessors if backward else _successors)(tree, rule)), d)


def exact_law(d: int, n: int, *, rule: RuleLike = "marckert") -> Mapping[Tree, Fraction]:
    """The probability of each tree after `n` steps. `rule` may also be "haas-stephenson".

    >>> set(exact_law(3, 3).values())
    {Fraction(1, 12)}
    >>> sorted(set(exact_law(3, 3, rule="haas-stephenson").values()))
    [Fraction(5, 63), Fraction(2, 21)]
    """
    d, n = check_size(d, n)
    check_growth(rule, d)
    check_cases(d, n, lambda: count_cases(d, n, rule), "the exact law")
    law, done, total = {"0": Fraction(1)}, 0, sum(count(d, k) for k in range(n))
    for _ in range(n):
        before, law = law, defaultdict(Fraction)
        for code, chance in before.items():
            for grown, share in _shares(_successors(trusted.from_code(code, d), rule)).items():
                law[grown] += chance * share
            report("exact law", done := done + 1, total)
    return _by_tree(law, d)


def count_cases(d: int, n: int, rule: RuleLike) -> int:
    """The number of steps that can be taken from all trees of size less than `n`."""
    return sum(count(d, k) * _count_successors(d, k, rule) for k in range(n))


def check_growth(rule: RuleLike, d: int) -> None:
    """A rule that exists at arity `d`, or the name of the growth of Haas and Stephenson."""
    if isinstance(rule, str):
        choice(rule, dict.fromkeys(GROWTHS), "rule")
    if rule != HAAS_STEPHENSON:
        as_rule(rule, d)


def _shares(trees: Iterator[Tree]) -> dict[str, Fraction]:
    """The law of equally likely results, by code, which is far cheaper to hash than a tree."""
    ways = Counter(tree.code for tree in trees)
    whole = ways.total()
    return {code: Fraction(part, whole) for code, part in ways.items()}


def _by_tree(law: dict[str, Fraction], d: int) -> Mapping[Tree, Fraction]:
    return pmap({trusted.from_code(code, d): chance for code, chance in law.items()})


def _count_successors(d: int, n: int, rule: RuleLike) -> int:
    return d * (d * n + 1) if rule == HAAS_STEPHENSON else count_steps(d, n)


def _successors(tree: Tree, rule: RuleLike) -> Iterator[Tree]:
    d, n = tree.d, tree.n
    check_cases(d, n + 1, lambda: _count_successors(d, n, rule), "the law of the next tree")
    if rule == HAAS_STEPHENSON:
        return haas_stephenson.successors(tree)
    take = as_rule(rule, d).take
    return (take(tree, step) for step in all_steps(d, n))


def _predecessors(tree: Tree, rule: RuleLike) -> Iterator[Tree]:
    d, n = tree.d, tree.n
    if rule == HAAS_STEPHENSON:
        raise DaryError(f"{rule!r} is no bijection, so it has no steps backwards")
    if n == 0:
        raise DaryError(f"{tree!r} is only a root: no tree comes before it")
    check_cases(d, n, lambda: count_leaf_markings(d, n), "the law of the tree before")
    reduce = as_rule(rule, d).reduce
    return (reduce(marked)[0].tree for marked in leaf_markings(tree))
