"""The paper's claims, checked on every case up to a size."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from math import comb
from typing import Any, NamedTuple, TypeVar

from dary_fp import reference
from dary_fp._internal.limits import check_cases, check_size
from dary_fp._internal.progress import report
from dary_fp.bijections.cut import cut, uncut
from dary_fp.bijections.root import add_root, remove_root
from dary_fp.bijections.rotate import rotate, unrotate
from dary_fp.growth import exact
from dary_fp.growth.rules import MARCKERT, RULES, Rule
from dary_fp.laws import check_bijection
from dary_fp.trees.forest import is_excursion
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.uniform.counting import all_trees, count

T = TypeVar("T")

_REFERENCES = {
    "marckert": (reference.enlarge, reference.reduce),
    "remy": (reference.remy_enlarge, reference.remy_reduce),
    "third": (reference.third_enlarge, reference.third_reduce),
}


class Outcome(NamedTuple):
    claim: str
    cases: int
    fault: str | None


def verify(d: int, n: int, rule: str) -> Iterator[Outcome]:
    """Check every step from a tree of size `n` or less, and the law at size `n`."""
    d, n = check_size(d, n)
    exact.check_growth(rule, d)
    bijection = RULES.get(rule)
    check_cases(d, n, lambda: exact.count_cases(d, n + bool(bijection), rule), "verify")
    yield _outcome("the counting identity", n + 1, partial(_check_counts, d, n))
    if bijection:
        choices = [choice for k in range(n + 1) for choice in exact.all_choices(d, k)]
        results = [marked for k in range(n + 1) for marked in exact.all_leaf_marked(d, k + 1)]
        for name, forward, backward, domain, codomain in _maps(bijection, choices, results):
            claim = f"{name} is a bijection, and its inverse undoes it"
            forward = _reporting(forward, name, len(domain))
            check = partial(check_bijection, forward, backward, domain, codomain)
            yield _outcome(claim, len(domain), check)
        check = partial(_check_reference, bijection, choices)
        yield _outcome("both directions agree with the reference", len(choices), check)
    yield _outcome(f"the law at n={n} is uniform", count(d, n), partial(_check_law, d, n, rule))


def literal(marked: EdgeMarked | LeafMarked) -> reference.EdgeMarked | reference.LeafMarked:
    """A marked tree as the reference holds it."""
    if isinstance(marked, EdgeMarked):
        return reference.EdgeMarked(marked.tree.d, marked.tree.to_pset(), marked.edges, marked.buds)
    return reference.LeafMarked(marked.tree.to_pset(), marked.leaves)


def _outcome(claim: str, cases: int, check: Callable[[], None]) -> Outcome:
    try:
        check()
    except AssertionError as fault:
        return Outcome(claim, cases, str(fault))
    return Outcome(claim, cases, None)


def _reporting(function: Callable[[Any], T], task: str, total: int) -> Callable[[Any], T]:
    done = iter(range(1, total + 1))

    def reported(value: object) -> T:
        report(f"checking {task}", next(done), total)
        return function(value)

    return reported


def _maps(
    rule: Rule, choices: list[tuple[EdgeMarked, int]], results: list[LeafMarked]
) -> Iterator[tuple[str, Callable[[Any], Any], Callable[[Any], Any], list[Any], list[Any]]]:
    """Each map with its inverse, its domain and its codomain."""
    if rule is MARCKERT:
        forests = [remove_root(marked) for marked in results]
        excursions = [forest for forest in forests if is_excursion(forest)]
        lettered = [(forest, letter) for forest in excursions for letter in range(len(forest))]
        yield "Cut", cut, uncut, [marked for marked, letter in choices if letter == 0], excursions
        yield "Rotate", lambda pair: rotate(*pair), unrotate, lettered, forests
        yield "AddRoot", add_root, remove_root, forests, results
    name = "Enlarge" if rule is MARCKERT else f"{rule.name}_enlarge"
    yield name, lambda pair: rule.enlarge(*pair), rule.reduce, choices, results


def _check_counts(d: int, n: int) -> None:
    """The formula is checked against a listing, and the identity on the numbers listed."""
    for k in range(n + 1):
        before, after = (sum(1 for _ in all_trees(d, size)) for size in (k, k + 1))
        if (before, after) != (count(d, k), count(d, k + 1)):
            raise AssertionError(f"{before} and {after} trees are listed at n={k} and n={k + 1}")
        choices = d * comb(d * k + d - 1, d - 1) * before
        results = comb((d - 1) * (k + 1) + 1, d - 1) * after
        if choices != results:
            raise AssertionError(f"at n={k}, {choices} choices lead to {results} marked trees")


def _check_reference(rule: Rule, choices: list[tuple[EdgeMarked, int]]) -> None:
    enlarge: Any
    reduce: Any
    enlarge, reduce = _REFERENCES[rule.name]
    for done, (marked, letter) in enumerate(choices, 1):
        before, after = literal(marked), literal(rule.enlarge(marked, letter))
        if enlarge(before, letter) != after or reduce(after) != (before, letter):
            raise AssertionError(f"the reference differs at {marked!r} with the letter {letter}")
        report("checking the reference", done, len(choices))


def _check_law(d: int, n: int, rule: str) -> None:
    law, fair = exact.exact_law(d, n, rule=rule), Fraction(1, count(d, n))
    for tree in all_trees(d, n):
        if (chance := law.get(tree, 0)) != fair:
            raise AssertionError(f"the tree {tree.code} has probability {chance}, not {fair}")
