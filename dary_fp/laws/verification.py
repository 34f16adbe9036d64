"""The paper's claims about a rule, checked on every case up to a size."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, product
from typing import Any, NamedTuple, TypeVar

from dary_fp import maps, reference
from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.cut import cut, uncut
from dary_fp.bijections.paired import Choice
from dary_fp.growth.rules.definition import Reversible, RuleLike
from dary_fp.growth.rules.domains import (
    all_edge_marked,
    all_leaf_marked,
    count_leaf_markings,
    count_steps,
)
from dary_fp.growth.rules.exact import count_cases, exact_law
from dary_fp.growth.rules.table import as_rule
from dary_fp.internal.checks import MAX_CASE_NODES, IntLike, check_cases, check_size
from dary_fp.internal.errors import DaryError
from dary_fp.internal.progress import report
from dary_fp.laws.inverses import check_each_case
from dary_fp.trees.forest import is_excursion
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.uniform.counting import all_trees, count

T = TypeVar("T")


class Claim(NamedTuple):
    text: str
    cases: int
    check: Callable[[], None]

    def fault(self) -> str | None:
        """What is wrong, if anything."""
        try:
            self.check()
        except AssertionError as fault:
            return str(fault)
        return None


def check_rule(rule: RuleLike, d: IntLike, n: IntLike) -> None:
    """Check a `rule` exactly, on all trees of arity `d` and size `n` or less.

    The rule is as for `grow`. A bijection must undo every step, and give the uniform law at size
    `n`. Of any other rule only the stated chances are checked, and its sampler is never run: for
    that, use `check_uniform`. `dary-fp verify` checks the same claims, and lists them.

    >>> check_rule(maps.enlarge, 3, 2)
    >>> check_rule("haas-stephenson", 3, 3)
    Traceback (most recent call last):
    AssertionError: the tree 1001001000 has probability 5/63, not 1/12
    """
    for claim in claims(rule, d, n):
        claim.check()


def claims(rule: RuleLike, d: IntLike, n: IntLike) -> Iterator[Claim]:
    """What `check_rule` checks."""
    d, n = check_size(d, n)
    definition = as_rule(rule, d)
    is_bijection = isinstance(definition, Reversible)
    check_cases(d, n, lambda: count_cases(d, n + is_bijection, definition), "verify")
    if is_bijection and (nodes := d * (n + 1) + 1) > 2 * MAX_CASE_NODES:  # only at n = 0
        raise DaryError(
            f"verify at d={d}, n={n} builds trees of {nodes:,} nodes, one size up: "
            f"the limit for those is {2 * MAX_CASE_NODES:,}"
        )
    yield Claim("the counting identity", n + 1, partial(_check_counts, d, n))
    if isinstance(definition, Reversible):
        yield from _claims_of_steps(definition, d, n)
    yield Claim(f"the law at n={n} is uniform", count(d, n), partial(_check_law, rule, d, n))


def literal(marked: EdgeMarked | LeafMarked) -> reference.EdgeMarked | reference.LeafMarked:
    """A marked tree as the reference holds it."""
    if isinstance(marked, EdgeMarked):
        return reference.EdgeMarked(marked.tree.d, marked.tree.to_pset(), marked.edges, marked.buds)
    return reference.LeafMarked(marked.tree.to_pset(), marked.leaves)


def _claims_of_steps(rule: Reversible, d: int, n: int) -> Iterator[Claim]:
    """Each set of cases is a list for each size, so that no map can pass by mixing the sizes."""
    marked = [list(all_edge_marked(d, k)) for k in range(n + 1)]
    choices = [list(product(each, range(d))) for each in marked]
    results = [list(all_leaf_marked(d, k + 1)) for k in range(n + 1)]
    if rule.bijection == maps.enlarge:
        forests = [list(map(maps.add_root.inverse, each)) for each in results]
        excursions = [list(filter(is_excursion, each)) for each in forests]
        lettered = [list(product(each, range(d))) for each in excursions]
        yield _is_bijection("Cut", Bijection(cut, uncut), marked, excursions)
        yield _is_bijection("Rotate", maps.rotate, lettered, forests)
        yield _is_bijection("AddRoot", maps.add_root, forests, results)
    yield _is_bijection(rule.function or rule.name, rule.bijection, choices, results)
    if rule.reference:
        check = partial(
            _check_reference, rule.bijection, *rule.reference, every := list(chain(*choices))
        )
        yield Claim("both directions agree with the reference", len(every), check)


def _is_bijection(
    name: str, b: Bijection[Any, Any], domains: list[list[Any]], codomains: list[list[Any]]
) -> Claim:
    def check() -> None:
        for domain, codomain in zip(domains, codomains, strict=True):
            check_each_case(b, b.inverse, _reported(name, domain), dict.fromkeys(codomain))

    return Claim(f"{name} is a bijection, and its inverse undoes it", sum(map(len, domains)), check)


def _reported(name: str, cases: Sequence[T]) -> Iterator[T]:
    for done, case in enumerate(cases, 1):
        yield case
        report(f"checking {name}", done, len(cases))


def _check_counts(d: int, n: int) -> None:
    """The formula is checked against a listing, and the identity on the numbers listed."""
    for k in range(n + 1):
        before, after = (sum(1 for _ in all_trees(d, size)) for size in (k, k + 1))
        if (before, after) != (count(d, k), count(d, k + 1)):
            raise AssertionError(f"{before} and {after} trees are listed at n={k} and n={k + 1}")
        choices, results = count_steps(d, k) * before, count_leaf_markings(d, k + 1) * after
        if choices != results:
            raise AssertionError(f"at n={k}, {choices} choices lead to {results} marked trees")


def _check_reference(
    ours: Callable[[Choice], LeafMarked],
    enlarge: Callable[..., Any],
    reduce: Callable[..., Any],
    choices: list[Choice],
) -> None:
    for marked, letter in _reported("the reference", choices):
        before, after = literal(marked), literal(ours((marked, letter)))
        if enlarge(before, letter) != after or reduce(after) != (before, letter):
            raise AssertionError(f"the reference differs at {marked!r} with the letter {letter}")


def _check_law(rule: RuleLike, d: int, n: int) -> None:
    try:
        law, fair = exact_law(d, n, rule=rule), Fraction(1, count(d, n))
    except MemoryError:
        raise
    except Exception as error:  # the input has been checked, so this is the rule's doing
        raise AssertionError(f"the growth raised {error!r}") from error
    for tree in all_trees(d, n):
        if (chance := law.get(tree, 0)) != fair:
            raise AssertionError(f"the tree {tree.code} has probability {chance}, not {fair}")
