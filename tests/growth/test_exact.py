from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

import pytest
from scipy.stats import chisquare
from toolz import compose_left, identity

import dary_fp as dp
from dary_fp.growth.rules.table import RULES
from dary_fp.laws import verification
from tests.helpers import GROWTHS, MINE, long, refused

HS = "haas-stephenson"


@pytest.mark.parametrize(
    ("d", "n", "rule"),
    [
        *((d, n, "marckert") for d, n in [(1, 4), (2, 0), (2, 6), (3, 4), (4, 3)]),
        *((2, 5, rule) for rule in ("remy", "third", HS)),
    ],
)
def test_the_law_is_exactly_uniform(d, n, rule):
    expected = dict.fromkeys(dp.all_trees(d, n), Fraction(1, dp.count(d, n)))
    assert dict(dp.exact_law(d, n, rule=rule)) == expected


def test_haas_stephenson_is_not_uniform_at_d_3():
    chances = Counter(dp.exact_law(3, 3, rule=HS).values())
    assert chances == {Fraction(5, 63): 9, Fraction(2, 21): 3}


@pytest.mark.long
def test_haas_stephenson_follows_its_exact_law():
    law, draws = dp.exact_law(3, 4, rule=HS), 8000
    seen = Counter(dp.haas_stephenson(3, 4, seed=seed) for seed in range(draws))
    assert chisquare([seen[t] for t in law], [float(law[t]) * draws for t in law]).pvalue > 1e-4


@pytest.mark.parametrize(("d", "n"), [(1, 70_000), (3, 0), (3, 70_000)])
def test_haas_stephenson_gives_a_tree_of_the_size_asked(d, n):
    assert dp.Tree.from_code(dp.haas_stephenson(d, n, seed=1).code, d).n == n


def test_too_many_cases_are_refused_at_once():
    with refused("cases", "1,000,000"):
        dp.exact_law(3, 30)
    with refused("1,000,000", "1,024 nodes"):
        dp.exact_law(2, 10**8)
    with refused("10,001 nodes", "2,048"):
        next(verification.claims("marckert", 10_000, 0))
    assert all(next(verification.claims("marckert", d, n)) for d, n in [(2047, 0), (1, 1023)])
    with refused(HS):
        dp.exact_law(3, 2, rule="other")


def test_verify_notices_a_wrong_inverse_and_a_wrong_map(monkeypatch):
    def faults():
        return [claim.text for claim in verification.claims("remy", 2, 3) if claim.fault()]

    remy = RULES["remy"]
    assert faults() == []
    monkeypatch.setitem(
        RULES, "remy", replace(remy, bijection=dp.Bijection(dp.maps.remy, dp.third_reduce))
    )
    assert faults() == ["remy_enlarge is a bijection, and its inverse undoes it"]
    monkeypatch.setitem(RULES, "remy", replace(remy, bijection=dp.maps.third))
    assert faults() == ["both directions agree with the reference"]


@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (3, MINE)])
def test_forward_and_backward_transitions_balance_exactly(d, rule):
    n = {1: 4, 2: 4, 3: 2, 5: 1}[d]
    forwards = {
        (tree, grown): chance / dp.count(d, n)
        for tree in dp.all_trees(d, n)
        for grown, chance in dp.transitions(tree, rule=rule).items()
    }
    backwards = {
        (tree, grown): chance / dp.count(d, n + 1)
        for grown in dp.all_trees(d, n + 1)
        for tree, chance in dp.transitions(grown, rule=rule, backward=True).items()
    }
    assert forwards == backwards
    assert sum(forwards.values()) == 1


@pytest.mark.parametrize(("d", "n"), [(1, 0), (1, 3), (2, 0), (2, 3), (3, 0), (3, 2), (4, 1)])
def test_the_domains_are_the_sets_that_the_paper_defines(d, n):
    trees = list(dp.all_trees(d, n))
    marks = [
        (
            tree,
            [m for m in chosen if isinstance(m, tuple)],
            [m for m in chosen if isinstance(m, int)],
        )
        for tree in trees
        for chosen in combinations([*range(d - 1), *list(tree)[1:]], d - 1)
    ]
    assert list(dp.all_edge_marked(d, n)) == [dp.EdgeMarked(*each) for each in marks]
    assert list(dp.all_leaf_marked(d, n)) == [
        dp.LeafMarked(tree, chosen) for tree in trees for chosen in combinations(tree.leaves, d - 1)
    ]
    assert list(dp.all_steps(d, n)) == [
        dp.Step(map(tree.position, edges), buds, letter)
        for tree, edges, buds in marks
        for letter in range(d)
        if tree is trees[0]
    ]


def test_the_domains_are_lazy_and_check_their_input_at_once():
    assert next(dp.all_steps(3, 600_000_000)) == dp.Step([], [0, 1], 0)
    assert next(dp.all_edge_marked(9, 5000)).tree == next(dp.all_leaf_marked(9, 5000)).tree
    for domain in (dp.all_steps, dp.all_edge_marked, dp.all_leaf_marked):
        with refused("-1"):
            domain(2, -1)


@pytest.mark.parametrize(
    ("tree", "options", "cause"),
    [
        (dp.Tree.leaf(2), {"backward": True}, "only a root"),
        (dp.sample(2, 2), {"backward": True, "rule": HS}, "no bijection"),
        (dp.sample(9, 50), {}, "1,000,000"),
        (dp.sample(9, 50), {"backward": True}, "1,000,000"),
        ("100", {}, "Tree"),
    ],
)
def test_transitions_refuse_what_they_cannot_give(tree, options, cause):
    with refused(cause):
        dp.transitions(tree, **options)


def unordered_law(tree, rule):
    law = Counter()
    for grown, chance in dp.transitions(tree, rule=rule).items():
        law[grown.fold(tuple, lambda *children: tuple(sorted(children)))] += chance
    return law


@pytest.mark.parametrize("n", [0, 1, 4, long(6)])
def test_without_left_and_right_the_third_bijection_is_remys_growth(n):
    trees = list(dp.all_trees(2, n))
    assert all(unordered_law(tree, "third") == unordered_law(tree, "remy") for tree in trees)
    assert n < 4 or any(
        dp.transitions(tree, rule="third") != dp.transitions(tree, rule="remy") for tree in trees
    )


def turn_twice(marked, letter):
    return dp.add_root(dp.rotate(dp.cut(marked), 2 * letter % marked.tree.d))


@pytest.mark.parametrize(("d", "is_uniform"), [(2, False), (3, True), long(4, False)])
def test_turning_by_twice_the_letter_is_uniform_only_at_an_odd_arity(d, is_uniform):
    law = dp.exact_law(d, 3, rule=turn_twice)
    assert sum(law.values()) == 1 and (len(set(law.values())) == 1) == is_uniform


def test_a_step_with_no_inverse_has_the_chances_that_can_be_counted_by_hand():
    law = dp.transitions(dp.Tree.from_code("100"), rule=turn_twice)
    assert {t.code: p for t, p in law.items()} == {"11000": Fraction(2, 3), "10100": Fraction(1, 3)}


def third(pair):
    """It is named like a built-in rule, which a function may be, as it is never saved."""
    return dp.third_enlarge(*pair)


@pytest.mark.parametrize(
    "step", [dp.third_enlarge, third, partial(third), compose_left(dp.maps.third, identity)]
)
def test_a_function_may_take_two_arguments_or_a_pair(step):
    tree = dp.Tree.from_code("1101000")
    assert dp.transitions(tree, rule=step) == dp.transitions(tree, rule="third")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda marked, letter: marked.tree, "must be of type LeafMarked"),
        (lambda marked, letter: dp.LeafMarked(marked.tree, [()]), "must have d=2 and n=1"),
        (lambda pair: dp.LeafMarked(dp.enlarge(*pair).tree), "mark"),
    ],
)
def test_the_results_of_a_function_are_checked(step, cause):
    with refused("step 0, by the rule '<lambda>'", cause):
        dp.exact_law(2, 2, rule=step)


@pytest.mark.parametrize(
    "call",
    [
        partial(dp.grow, 2, 3),
        partial(dp.transitions, dp.Tree.from_code("100"), backward=True),
        partial(dp.laws.check_rule, d=2, n=1),
    ],
)
def test_every_other_call_refuses_a_function_and_points_to_exact_law(call):
    with refused("needs its inverse", "give it to exact_law"):
        call(rule=turn_twice)
