"""Going through every case: all marked trees of a size, and the exact law of a growth."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import combinations, product
from math import comb

from pyrsistent import pmap

from dary_fp._internal.limits import check_cases, check_size, choice
from dary_fp._internal.progress import report
from dary_fp.growth import haas_stephenson
from dary_fp.growth.packed import to_step
from dary_fp.growth.rules import RULES, check_rule
from dary_fp.growth.step import Step
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import all_trees, count

HAAS_STEPHENSON = "haas-stephenson"
GROWTHS = (*RULES, HAAS_STEPHENSON)


def exact_law(d: int, n: int, *, rule: str = "marckert") -> Mapping[Tree, Fraction]:
    """The probability of each tree after `n` steps, from following every possible step.

    `rule` may also be "haas-stephenson".

    >>> set(exact_law(3, 3).values())
    {Fraction(1, 12)}
    >>> sorted(set(exact_law(3, 3, rule="haas-stephenson").values()))
    [Fraction(5, 63), Fraction(2, 21)]
    """
    d, n = check_size(d, n)
    successors = _successors(rule, d)
    check_cases(d, n, lambda: count_cases(d, n, rule), "the exact law")
    # All trees of one size have equally many successors, so whole numbers of ways are enough.
    # They are kept by code, which is far cheaper to hash than a set of words.
    ways, done, total = Counter({"0": 1}), 0, sum(count(d, k) for k in range(n))
    for _ in range(n):
        before, ways = ways, Counter()
        for code, weight in before.items():
            for tree in successors(Tree._of_code(code, d)):
                ways[tree.code] += weight
            report("exact law", done := done + 1, total)
    whole = ways.total()
    return pmap({Tree._of_code(code, d): Fraction(part, whole) for code, part in ways.items()})


def count_cases(d: int, n: int, rule: str) -> int:
    """The number of steps that can be taken from all trees of size less than `n`."""
    return sum(
        count(d, k) * d * (d * k + 1 if rule == HAAS_STEPHENSON else comb(d * k + d - 1, d - 1))
        for k in range(n)
    )


def all_steps(d: int, n: int) -> Iterator[Step]:
    """Every step that can be taken from a tree of size `n`."""
    marks = combinations(range(2 - d, d * n + 1), d - 1)
    return (to_step([*chosen, letter]) for chosen, letter in product(marks, range(d)))


def all_choices(d: int, n: int) -> Iterator[tuple[EdgeMarked, int]]:
    """Every edge-marked tree of size `n`, with every letter: the domain of Enlarge."""
    pairs = product(all_trees(d, n), all_steps(d, n))
    return ((step._mark(tree), step.letter) for tree, step in pairs)


def all_leaf_marked(d: int, n: int) -> Iterator[LeafMarked]:
    """Every tree of size `n` with `d - 1` marked leaves: the domain of Reduce."""
    for tree in all_trees(d, n):
        leaves = [position for position, symbol in enumerate(tree.code) if symbol == "0"]
        yield from (LeafMarked._at(tree, chosen) for chosen in combinations(leaves, d - 1))


def check_growth(rule: str, d: int) -> None:
    """The name of a rule that exists at arity `d`, or of the growth of Haas and Stephenson."""
    choice(rule, dict.fromkeys(GROWTHS), "rule")
    if rule != HAAS_STEPHENSON:
        check_rule(rule, d)


def _successors(rule: str, d: int) -> Callable[[Tree], Iterator[Tree]]:
    check_growth(rule, d)
    if rule == HAAS_STEPHENSON:
        return haas_stephenson.successors
    return lambda tree: (RULES[rule].take(tree, step) for step in all_steps(d, tree.n))
