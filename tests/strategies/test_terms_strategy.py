"""`terms` at its limits."""

from itertools import count, cycle
from random import Random
from statistics import median
from weakref import WeakSet

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from dary_fp import strategies
from dary_fp.strategies.supply import Supply
from tests.helpers import examples, long, manual, refused

PLAIN = settings(max_examples=300, phases=[Phase.generate, Phase.shrink])


def size(*children):
    return 1 + sum(child for child in children if type(child) is int)


def as_list(*children):
    return list(children)


def families(term):
    pending = [term]
    for each in pending:
        if isinstance(each, list):
            yield each
            pending += each


@pytest.mark.parametrize("many", [2, long(100)])
def test_terms_reach_their_upper_sizes_when_leaves_use_up_the_choices(many):
    leaves, least = st.integers().map(str), 1000 if many == 2 else 0
    terms = strategies.terms(leaves, {5: size}, min_size=least, max_size=1000)
    assert max(n for n in examples(terms, many) if type(n) is int) > 900


def test_a_repeated_leaf_that_can_be_changed_is_a_copy():
    leaves = st.integers().map(lambda x: {"value": x})
    for term in examples(strategies.terms(leaves, {1000: as_list}, min_size=6, max_size=6), 2):
        found = [id(x) for family in families(term) for x in family if isinstance(x, dict)]
        assert len(set(found)) == len(found) == 6 * 999 + 1


def test_sizes_that_are_out_of_reach_are_warned_of():
    with pytest.warns(UserWarning, match="max_size to 50$"):
        strategies.terms(st.none(), {1000: size}, max_size=1000)
    with pytest.warns(UserWarning, match="no steps.*2,000"):
        assert examples(strategies.histories(2001), 1)[0].n == 0


@pytest.mark.parametrize("arities", [range(1, 6), range(2, 9, 3), range(4, 0, -2)])
def test_a_range_gives_each_of_its_arities_and_no_other(arities):
    terms = examples(strategies.terms(st.none(), {arities: as_list}, max_size=9), 30)
    assert {len(family) for term in terms for family in families(term)} == set(arities)


def test_ranges_may_overlap_other_arities():
    terms = strategies.terms(
        st.just(""), {2: "p{}{}".format, range(1, 4): lambda *c: "l" + "".join(c)}
    )
    assert set("".join(examples(terms, 30))) == {"p", "l"}


@pytest.mark.parametrize("seed", [0, long(1), long(2)])
@pytest.mark.parametrize(("arities", "least"), [(range(1, 6), [7]), (range(2, 9, 2), [0, 7])])
def test_a_node_shrinks_to_fewer_children(arities, least, seed):
    def fails(term):
        return any(7 in family for family in families(term))

    terms = strategies.terms(st.integers(0, 9), {arities: as_list}, max_size=8)
    assert sorted(find(terms, fails, random=Random(seed), settings=PLAIN)) == least


@pytest.mark.long
def test_the_manuals_dicts_keep_their_size_and_shrink_to_the_one_key_that_fails():
    def count_dicts(value):
        return 1 + sum(map(count_dicts, value.values())) if isinstance(value, dict) else 0

    dicts = manual("testing.md")["dicts"]
    assert median(map(count_dicts, examples(dicts(st.integers(), min_size=30), 60))) >= 25
    few_keys = dicts(st.integers(), st.text("a\x85", max_size=2))
    least = find(few_keys, lambda term: "x85" in ascii(term), random=Random(0), settings=PLAIN)
    assert least == {"\x85": 0}


@pytest.mark.parametrize(("arities", "cause"), [(range(3), "is a leaf"), (range(2, 2), "no arity")])
def test_a_bad_range_is_named(arities, cause):
    with refused(cause):
        strategies.terms(st.none(), {arities: as_list})


class Cell:
    def __init__(self, tag):
        self.tag = tag


def test_a_repeated_leaf_that_hashes_by_identity_is_a_copy_but_for_its_constants():
    token = Cell(None)
    leaves = st.builds(Cell, st.just(token))
    for term in examples(strategies.terms(leaves, {1000: as_list}, min_size=3, max_size=3), 2):
        cells = [x for family in families(term) for x in family if isinstance(x, Cell)]
        assert len(set(cells)) == 3 * 999 + 1
        assert {cell.tag for cell in cells} == {token}


def test_a_leaf_from_a_large_pool_of_constants_is_never_copied():
    pool = [Cell(i) for i in range(3000)]
    for term in examples(strategies.terms(pool, {1000: as_list}, min_size=3, max_size=3), 3):
        assert {x for family in families(term) for x in family if isinstance(x, Cell)} <= set(pool)


def test_a_leaf_that_is_built_with_no_choice_is_built_each_time():
    leaves = st.builds(count().__next__)
    for term in examples(strategies.terms(leaves, {9: as_list}, min_size=1, max_size=1), 2):
        assert len(set(term)) == 9


def test_a_function_that_changes_its_argument_does_not_change_the_repeats():
    def used_up(*leaves):
        return [leaf.pop() for leaf in leaves]

    terms = strategies.terms(st.builds(lambda: [1]), {2000: used_up}, min_size=1, max_size=1)
    assert examples(terms, 1) == [[1] * 2000]


def test_functions_vary_even_if_the_leaves_before_them_use_up_the_choices():
    leaves = st.binary(min_size=100, max_size=100).map(lambda _: set())
    nodes = {2: [lambda a, b, name=name: a | b | {name} for name in "fgh"]}
    found = examples(strategies.terms(leaves, nodes, min_size=200, max_size=200), 15)
    assert sum(len(names) == 3 for names in found) > 10


def test_a_deep_term_leaves_room_for_nested_strategies():
    depths = strategies.terms([0], {1: lambda depth: depth + 1}, min_size=120, max_size=120)
    nested = strategies.terms(depths, {1: lambda depth: depth + 1}, min_size=120, max_size=120)
    assert set(examples(nested, 2)) == {240}


@pytest.mark.parametrize("build", [st.builds, lambda f: st.none().map(lambda _: f())])
def test_leaves_that_vary_without_a_choice_are_not_taken_for_constants(build):
    letters = cycle("aaab")
    words = strategies.terms(build(lambda: next(letters)), {2: str.__add__}, min_size=3)
    assert all("b" in word for word in examples(words, 5))


def test_leaves_that_take_no_bytes_may_still_vary():
    """A second `st.uuids()` in one example makes no choice, yet gives a new value each time."""
    pairs = strategies.terms(st.uuids(), {2: as_list}, min_size=1, max_size=1)
    assert all(a != b for _, (a, b) in examples(st.tuples(st.uuids(), pairs), 5))


def test_the_leaves_of_a_wide_term_are_soon_repeated_and_then_come_many_at_a_time(monkeypatch):
    drawn, counts, take = count(), [], Supply.take
    monkeypatch.setattr(Supply, "take", lambda *a, **k: counts.append(a[2]) or take(*a, **k))
    terms = strategies.terms(st.builds(drawn.__next__), {1000: as_list}, min_size=9, max_size=9)
    examples(terms, 1)
    assert sum(counts) == 9 * 1000 + 1 and len(counts) < 100 and next(drawn) < 2000


def test_a_subterm_is_let_go_once_its_parent_is_built():
    alive = WeakSet()

    def node(_):
        alive.add(cell := Cell(len(alive)))
        return cell

    [term] = examples(strategies.terms([0], {1: node}, min_size=50, max_size=50), 1)
    assert term.tag == 1


def test_the_simplest_term_takes_no_choice_for_each_node():
    """Hypothesis refuses a test whose simplest example is large, as of a few such terms."""
    large = strategies.terms([0], {1: size, 2: size, 50: size}, min_size=300)

    @settings(max_examples=1)  # the first is the simplest
    @given(st.data())
    def check(data):
        assert data.draw(large) == 300 and len(data.conjecture_data.nodes) < 5

    check()
