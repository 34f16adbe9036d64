"""Exact probabilities, from following every possible step."""

import inspect
from collections import defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias, cast

from pyrsistent import pmap

from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.paired import Choice
from dary_fp.growth.rules.definition import Outcomes, Own, Reversible, Rule, RuleLike
from dary_fp.growth.rules.domains import count_leaf_markings, leaf_markings
from dary_fp.growth.rules.table import as_reversible, as_rule
from dary_fp.internal.checks import IntLike, check_cases, check_size, instance
from dary_fp.internal.errors import DaryError
from dary_fp.internal.progress import report
from dary_fp.trees import trusted
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree
from dary_fp.uniform.counting import count

StepFunction: TypeAlias = Callable[[EdgeMarked, int], LeafMarked] | Callable[[Choice], LeafMarked]


def transitions(
    tree: Tree, *, rule: RuleLike | StepFunction = "marckert", backward: bool = False
) -> Mapping[Tree, Fraction]:
    """The exact law of the tree that follows `tree` in a growth, as a mapping to fractions.

    `rule` is as for `exact_law`. With `backward`, the result is the law of the tree before, and the
    rule must be a bijection.

    >>> law = transitions(Tree.from_code("100"), rule="remy")
    >>> sorted((tree.code, str(chance)) for tree, chance in law.items())
    [('10100', '1/2'), ('11000', '1/2')]
    """
    d = instance(tree, Tree, "the tree").d
    if backward:
        outcomes = _predecessors(tree, as_reversible(cast(RuleLike, rule), d, "backward"))
    else:
        outcomes = _successors(tree, _forward_rule(rule, d))
    return _by_tree(_shares(outcomes), d)


def exact_law(
    d: IntLike, n: IntLike, *, rule: RuleLike | StepFunction = "marckert"
) -> Mapping[Tree, Fraction]:
    """The exact probability of each tree after `n` steps, as a mapping from trees to fractions.

    `d`, `n` and `rule` are as for `grow`. Every possible step is followed, so `n` must be small.
    A tree that no growth reaches is left out.

    `rule` may also be a plain function, with no inverse, from a marked tree and a letter to a
    `LeafMarked`. It may take them as two arguments, like `enlarge`, or as a pair, like the `maps`.
    It gets the pair whenever it can be called with one argument.

    >>> set(exact_law(3, 3).values())
    {Fraction(1, 12)}
    >>> sorted(set(exact_law(3, 3, rule="haas-stephenson").values()))
    [Fraction(5, 63), Fraction(2, 21)]
    >>> from dary_fp import add_root, cut
    >>> def never_rotate(marked, letter):
    ...     return add_root(cut(marked))
    >>> sorted((t.code, str(p)) for t, p in exact_law(2, 2, rule=never_rotate).items())
    [('10100', '1/3'), ('11000', '2/3')]
    """
    d, n = check_size(d, n)
    definition = _forward_rule(rule, d)
    check_cases(d, n, lambda: count_cases(d, n, definition), "the exact law")
    law, done, total = {"0": Fraction(1)}, 0, sum(count(d, k) for k in range(n))
    for _ in range(n):
        before, law = law, defaultdict(Fraction)
        for code, chance in before.items():
            tree = trusted.from_code(code, d)
            for grown, share in _shares(_successors(tree, definition)).items():
                law[grown] += chance * share
            report("exact law", done := done + 1, total)
    return _by_tree(law, d)


def count_cases(d: int, n: int, rule: Rule) -> int:
    """The number of steps that can be taken from all trees of size less than `n`."""
    return sum(count(d, k) * rule.count_outcomes(d, k) for k in range(n))


def _forward_rule(rule: Any, d: int) -> Rule:
    """`as_rule`, where no step will be undone, so that a plain function will do."""
    if isinstance(rule, Bijection) or not callable(rule):
        return as_rule(rule, d)
    step = rule if _takes_one_value(rule) else lambda pair: rule(*pair)
    return Own(name=Bijection(rule, rule).name, bijection=Bijection(step, step))


def _takes_one_value(function: Callable[..., object]) -> bool:
    """Our maps do, so a function whose signature cannot be read is taken to do so too."""
    try:
        signature = inspect.signature(function)
    except Exception:
        return True
    try:
        signature.bind(None)
    except TypeError:
        return False
    return True


def _shares(outcomes: Outcomes) -> dict[str, Fraction]:
    """The law of these outcomes, by code, which is far cheaper to hash than a tree."""
    weights: dict[str, int | Fraction] = defaultdict(int)
    for code, weight in outcomes:
        weights[code] += weight
    whole = sum(weights.values())
    return {code: Fraction(weight, whole) for code, weight in weights.items()}


def _by_tree(law: dict[str, Fraction], d: int) -> Mapping[Tree, Fraction]:
    return pmap({trusted.from_code(code, d): chance for code, chance in law.items()})


def _successors(tree: Tree, rule: Rule) -> Outcomes:
    d, n = tree.d, tree.n
    check_cases(d, n + 1, lambda: rule.count_outcomes(d, n), "the law of the next tree")
    return rule.outcomes(tree)


def _predecessors(tree: Tree, rule: Reversible) -> Outcomes:
    d, n = tree.d, tree.n
    if n == 0:
        raise DaryError(f"{tree!r} is only a root: no tree comes before it")
    check_cases(d, n, lambda: count_leaf_markings(d, n), "the law of the tree before")
    return ((rule.reduce(marked)[0].tree.code, 1) for marked in leaf_markings(tree))
