import ast
import inspect
import random
import re
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from functools import partial, reduce
from itertools import count

import numpy as np
import pytest
from hypothesis import assume, currently_in_test_context, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from scipy.stats import chi2, chisquare

import dary_fp as dp
from dary_fp import interop, laws, maps, strategies
from tests.helpers import long, python, refused


def test_check_inverse_shows_the_least_counterexample():
    with pytest.raises(AssertionError, match=r"x = 10\n.* = 10\n.* = 9$"):
        laws.check_inverse(abs, lambda y: min(y, 9), st.integers(0, 1000))


def test_check_inverse_counts_an_exception_as_a_failure():
    with pytest.raises(AssertionError, match=r"x = Tree.leaf\(2\)\n  forward raised IndexError"):
        laws.check_inverse(lambda tree: tree.children[0], abs, strategies.trees(2))


def test_check_inverse_is_not_fooled_by_a_map_that_changes_its_argument():
    def forward(numbers):
        numbers.append(1)
        return numbers

    laws.check_inverse(forward, lambda numbers: numbers[:-1], st.lists(st.integers()))
    with pytest.raises(AssertionError, match=r"x = \[\]\n.* = \[1\]\n.* = \[1\]$"):
        laws.check_inverse(forward, lambda numbers: numbers, st.lists(st.integers()))


def test_check_inverse_compares_arrays_whole():
    arrays = strategies.trees(2).map(interop.to_parents)
    laws.check_inverse(
        interop.from_parents, interop.to_parents, arrays.filter(lambda a: a.size > 1)
    )
    with pytest.raises(AssertionError, match=r"x = \(array\(\[-1,  0,  0\]"):
        laws.check_inverse(tuple, lambda y: (y[0][::-1],), st.tuples(arrays))


def test_a_map_may_discard_examples_but_not_all_of_them():
    laws.check_inverse(lambda x: assume(x >= 0) and abs(x), abs, st.integers(-9, 9))
    with pytest.raises(Unsatisfiable):
        laws.check_inverse(lambda x: assume(False), abs, st.integers(-9, 9))


@pytest.mark.parametrize(
    ("forward", "backward", "codomain", "message"),
    [
        (lambda x: x // 2, abs, [0, 1], "collision: forward gives 0 for both 0 and 1"),
        (abs, abs, range(4), "missed: forward never gives 3"),
        (abs, abs, range(2), "gives 2 for 2, which is not in the codomain"),
        (abs, lambda y: 2 - y, range(3), "not an inverse at x = 0"),
    ],
)
def test_check_bijection_names_the_fault(forward, backward, codomain, message):
    with pytest.raises(AssertionError, match=message):
        laws.check_bijection(forward, backward, range(3), codomain)


def test_check_uniform_passes_sample_and_rejects_haas_stephenson():
    laws.check_uniform(lambda seed: dp.sample(3, 4, seed=seed), 3, 4)
    with pytest.raises(AssertionError, match="not uniform"):
        laws.check_uniform(lambda seed: dp.haas_stephenson(3, 4, seed=seed), 3, 4)


def test_check_uniform_rejects_trees_of_another_size():
    with pytest.raises(AssertionError, match="not a tree with d=2, n=3"):
        laws.check_uniform(lambda seed: dp.sample(2, 4, seed=seed), 2, 3)


@pytest.mark.parametrize("degrees", [1, 2, 5, 54, 1427, 9999])
@pytest.mark.parametrize("p", [0.999, 0.5, 1e-4, 1e-12])
def test_the_chi_square_tail_is_scipys(degrees, p):
    assert laws.uniformity._chi_square_tail(chi2.isf(p, degrees), degrees) == pytest.approx(
        p, rel=1e-6, abs=0
    )


def test_bad_input_is_named():
    with refused("sampler must be a function"):
        laws.check_uniform(None, 2, 2)
    with refused("backward must be a function"):
        laws.check_inverse(abs, None, st.integers())
    with refused("the domain must be hashable"):
        laws.check_bijection(abs, abs, [[]], [1])


def test_work_past_the_limit_is_refused():
    with refused("1,000,000"):
        laws.check_bijection(abs, abs, count(), [0])
    with refused("1,000,000"):
        laws.check_uniform(abs, 3, 20)
    with refused("draws 10", "from 275"):
        laws.check_uniform(abs, 3, 4, draws=10)


def test_a_bijection_stands_for_the_two_functions():
    wrong = dp.Bijection(abs, abs)
    laws.check_inverse(dp.maps.reduce, strategies.leaf_marked_trees(3), max_examples=5)
    for check in (
        lambda: laws.assert_inverse(wrong, -1),
        lambda: laws.assert_inverse(wrong, wrong.inverse, x=-1),
        lambda: laws.check_inverse(wrong, strategy=st.integers()),
        lambda: laws.check_bijection(wrong, [-1], codomain=[1]),
    ):
        with pytest.raises(AssertionError, match="not an inverse at x = -1"):
            check()
    with refused("a Bijection or two functions, and then strategy"):
        laws.check_inverse(abs, st.integers())


@given(strategies.leaf_marked_trees(st.integers(1, 4)))
def test_assert_inverse_works_inside_given(grown):
    laws.assert_inverse(dp.maps.reduce, grown)


def tried(**options):
    seen = []
    laws.check_inverse(lambda x: seen.append(x) or x, int, st.integers(), **options)
    return seen


def test_the_number_of_examples_is_the_callers_then_a_larger_profiles():
    assert len(tried(settings=settings(max_examples=7))) == 7
    assert len(tried(settings=settings(max_examples=7), max_examples=5)) == 5
    assert tried() == tried() != tried(seed=1)
    assert len(tried()) == 200
    settings.register_profile("thorough", max_examples=210)
    settings.load_profile("thorough")
    try:
        assert len(tried()) == 210
    finally:
        settings.load_profile("seeded")
    with refused("settings"):
        tried(settings={"max_examples": 3})


def test_values_of_any_depth_are_compared_with_their_arrays():
    def nest(inner):
        return reduce(lambda value, _: [{"a": value}], range(400), inner)

    laws.assert_inverse(id, lambda _: nest(np.arange(3)), nest(np.arange(3)))
    with pytest.raises(AssertionError):
        laws.assert_inverse(id, lambda _: {"a": np.arange(3)}, {"a": np.ones(3)})
    with refused("and then x"):
        laws.assert_inverse(dp.maps.cut, dp.maps.cut.inverse)


def test_the_chi_square_statistic_is_scipys():
    trees, counts = list(dp.all_trees(3, 2)), [130, 100, 70]
    drawn = [tree for tree, times in zip(trees, counts, strict=True) for _ in range(times)]
    statistic, p = chisquare(counts)
    laws.check_uniform(drawn.__getitem__, 3, 2, draws=300, false_alarm=0.99 * p)
    with pytest.raises(AssertionError, match=f"chi-square is {statistic:.1f} on 2 "):
        laws.check_uniform(drawn.__getitem__, 3, 2, draws=300, false_alarm=1.01 * p)


@dataclass(frozen=True)
class Box:
    inside: object


class Unprintable:
    def __repr__(self):
        raise KeyError


def deep(wrap):
    return reduce(lambda value, _: wrap(value), range(6000), 0)


@pytest.mark.parametrize(
    "make",
    [
        lambda: deep(lambda a: [a]),
        long(lambda: deep(lambda a: {0: a})),
        long(lambda: deep(Box)),
        Unprintable,
    ],
)
@pytest.mark.parametrize("backward", [repr, type])
def test_a_failure_is_an_assertion_error_however_deep_or_unprintable(make, backward):
    with pytest.raises(AssertionError, match="not an inverse at x = "):
        laws.check_inverse(lambda x: x, backward, st.builds(make))


@pytest.mark.parametrize("wrap", [lambda a: (a,), long(Box)])
def test_deep_tuples_and_records_are_compared(wrap):
    laws.assert_inverse(id, lambda _: deep(wrap), deep(wrap))
    with pytest.raises(AssertionError, match=r"backward\(forward\(x\)\) = "):
        laws.assert_inverse(id, lambda _: wrap(deep(wrap)), deep(wrap))


def test_check_inverse_tries_each_case_of_an_iterable():
    seen, description = [], (["x"], {1: "-{}".format, 2: "({}+{})".format})
    laws.check_inverse(lambda x: seen.append(x) or x, str, dp.all_terms(*description, 5))
    assert seen == list(dp.all_terms(*description, 5)) and len(seen) > 200
    with pytest.raises(AssertionError, match="not an inverse at x = -2"):
        laws.check_inverse(dp.Bijection(abs, abs), [3, -2, -1])
    laws.check_inverse(abs, abs, [3, -2], key=abs)


@pytest.mark.filterwarnings("error")
def test_a_map_may_discard_given_cases_but_not_all_of_them():
    laws.check_inverse(lambda x: assume(x >= 0) and abs(x), abs, [-1, 1])
    with refused("nothing was checked", "discarded"):
        laws.check_inverse(lambda x: assume(False), abs, [-1, 1])


def test_given_cases_are_tried_in_the_callers_own_conditions():
    def conditions():
        return random.getstate(), sys.getrecursionlimit(), currently_in_test_context()

    before, filters, seen = conditions(), list(warnings.filters), []
    laws.check_inverse(lambda x: seen.append(conditions()) or x, abs, [1])
    assert (seen, warnings.filters) == ([before], filters)


@pytest.mark.filterwarnings("error")
@given(st.booleans())
def test_given_cases_may_be_tried_inside_a_test(x):
    laws.check_inverse(lambda x: assume(x >= 0) and abs(x), abs, [-1, x])


@pytest.mark.parametrize(
    ("cases", "options", "cause"),
    [
        (count(), {}, "limit of 1,000,000"),
        (iter([]), {}, "nothing was checked"),
        (st.integers, {}, "a strategy or an iterable"),
        ("abc", {}, "must be a collection"),
        ([1], {"max_examples": 5}, "need a strategy"),
    ],
)
def test_cases_that_cannot_be_tried_are_refused_before_any_is(cases, options, cause):
    with refused(cause):
        laws.check_inverse(pytest.fail, abs, cases, **options)


@pytest.mark.parametrize("iterator", [iter, lambda xs: (x for x in xs), lambda xs: map(abs, xs)])
def test_iterators_that_are_used_up_do_not_pass_for_a_bijection(iterator):
    xs, ys = iterator([1, 2]), iterator([1, 2])
    laws.check_bijection(abs, abs, xs, ys)
    with refused("nothing was checked", "domain", "may be used up", "give []"):
        laws.check_bijection(abs, abs, xs, ys)
    with refused("nothing was checked"):
        laws.check_inverse(abs, abs, xs)


def test_two_empty_collections_are_in_bijection():
    laws.check_bijection(pytest.fail, pytest.fail, [], set())
    laws.check_bijection(pytest.fail, pytest.fail, (x for x in []), range(0))


@pytest.mark.parametrize("maps", [(int, ast.parse), (ast.unparse, int)])
def test_when_a_map_raises_the_report_shows_the_key(maps):
    with pytest.raises(AssertionError, match=r"ward raised .*\n  the key of x is .*Name\(id='x'"):
        laws.assert_inverse(*maps, ast.Name("x", ast.Load()), key=ast.dump)


NOON = datetime(2020, 1, 1, 12, tzinfo=UTC)


@pytest.mark.parametrize(
    ("x", "back"), [(True, 1), (-0.0, 0.0), (NOON, NOON.astimezone(timezone(timedelta(hours=2))))]
)
def test_repr_as_a_key_catches_what_equality_forgives(x, back):
    laws.assert_inverse(id, lambda _: [back], [x])
    laws.assert_inverse(list, list, [x], key=repr)
    with pytest.raises(AssertionError, match="not an inverse"):
        laws.assert_inverse(id, lambda _: [back], [x], key=repr)


@pytest.mark.long
def test_a_map_may_discard_cases_where_each_context_has_its_own_warning_filters():
    script = """
import warnings
from hypothesis import assume
from dary_fp import laws
with warnings.catch_warnings(action="error"):
    print(laws.check_inverse(lambda x: assume(x >= 0) and abs(x), abs, [-1, 1]))
"""
    assert python(script, PYTHON_CONTEXT_AWARE_WARNINGS="1") == "None"  # it acts from Python 3.14


def test_values_without_equality_are_compared_by_a_key():
    def parse(text):
        return ast.parse(text, mode="eval").body

    def rename(node):
        node.id = "y"
        return node

    sums = strategies.terms(st.just("x"), {2: "({} + {})".format}, max_size=4).map(parse)
    laws.check_inverse(ast.unparse, parse, sums, key=ast.dump, max_examples=20)
    with pytest.raises(AssertionError, match="give key="):
        laws.check_inverse(ast.unparse, parse, sums)
    with pytest.raises(AssertionError, match=r"keys are .*'x'.* and .*'y'"):
        laws.assert_inverse(rename, lambda node: node, parse("x"), key=ast.dump)
    with pytest.raises(AssertionError, match="key raised KeyError"):
        laws.assert_inverse(id, id, Unprintable(), key=repr)
    with refused("key must be a function"):
        laws.check_inverse(abs, abs, st.integers(), key="dump")


def down(depth):
    return depth and 1 + down(depth - 1)


@pytest.mark.parametrize("limit", [1000, 20_000])
@pytest.mark.parametrize("cases", [lambda x: [x], st.just])
def test_a_map_has_about_the_room_to_recurse_that_its_caller_has(limit, cases, request):
    request.addfinalizer(partial(sys.setrecursionlimit, sys.getrecursionlimit()))
    sys.setrecursionlimit(limit)
    room = limit - len(inspect.stack(0))
    laws.check_inverse(down, abs, cases(room - 60))
    with pytest.raises(AssertionError, match="forward raised RecursionError"):
        laws.check_inverse(down, abs, cases(room))
    assert sys.getrecursionlimit() == limit


def test_a_search_prints_a_case_whose_repr_needs_more_than_the_users_limit():
    @dataclass
    class Box:
        inside: object

        def __repr__(self):
            return f"Box({down(limit)})"

    limit = sys.getrecursionlimit()
    with pytest.raises(AssertionError, match=r"at x = Box\("):
        laws.check_inverse(id, abs, st.builds(Box, st.none()))


def test_the_stage_that_raised_is_named_though_another_would_on_a_second_run():
    stages = dp.Bijection(next, iter, name="outer") >> dp.Bijection(next, iter, name="inner")
    with pytest.raises(AssertionError, match=r"StopIteration.*\n  the stage inner raised it$"):
        laws.assert_inverse(stages, (iter([]) for _ in range(1)))


def test_the_stage_that_raises_is_named():
    peek = dp.Bijection(lambda forest: forest[9], lambda forest: forest, name="peek")
    rule = maps.cut >> maps.rotate >> peek >> maps.add_root
    with pytest.raises(AssertionError, match=r"raised IndexError.*\n  the stage peek raised it$"):
        laws.check_rule(rule, 3, 2)
    rule = maps.cut >> maps.rotate >> peek.inverse >> maps.add_root
    with pytest.raises(AssertionError, match=r"IndexError.*\n  the stage peek.inverse is not"):
        laws.check_rule(rule, 3, 2)


def test_a_search_that_starts_during_another_has_the_users_limit_too():
    seen, limit = [], sys.getrecursionlimit()

    def note(x):
        seen.append(sys.getrecursionlimit())
        return x

    def search_in_a_thread():
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(laws.check_inverse, note, abs, st.just(1)).result() or 1

    laws.check_inverse(note, abs, st.builds(search_in_a_thread))
    assert set(seen) == {limit} == {sys.getrecursionlimit()}


def squeezed(value):
    """A copy in which each run of spaces has become one."""
    if isinstance(value, dict):
        return {key: squeezed(part) for key, part in value.items()}
    return re.sub(" +", " ", value)


def report(*arguments, **options):
    with pytest.raises(AssertionError) as caught:
        laws.assert_inverse(*arguments, **options)
    assert caught.type is AssertionError
    return str(caught.value).split("\n  ")


def test_a_report_shows_the_two_parts_that_differ():
    x = reduce(lambda inner, _: {"k": inner, "other": "c"}, range(38), "a  b")
    assert report(squeezed, dict, x)[3:] == [
        "they differ where x has 'a  b', and the result has 'a b'"
    ]
    assert report(squeezed, dict, x, key=lambda value: [value])[4:] == [
        "they differ where the key of x has 'a  b', and the key of the result has 'a b'"
    ]
    assert len(report(abs, abs, -1)) == 3


@pytest.mark.parametrize(("before", "after"), [(0, 500), (500, 0), (500, 500)])
def test_long_parts_are_cut_down_to_where_they_differ(before, after):
    *_, line = report(squeezed, dict, {"k": "x" * before + "a  b" + "y" * after})
    assert re.search("x has .*a  b.*result has .*a b", line) and len(line) < 180


def test_a_difference_that_printing_hides_is_not_shown():
    assert len(report(list, lambda _: [np.array([0.2 + 1e-12])], [np.array([0.2])])) == 3


def test_the_order_of_keys_does_not_pass_for_the_difference():
    *_, line = report(list, lambda _: [{"b": 2, "a": "x" * 80, "c": 1}], [{"a": "x" * 80, "b": 2}])
    assert line.endswith("'b': 2, 'c': 1}")


def test_values_that_could_not_be_compared_are_not_said_to_differ():
    class Vague:
        def __init__(self, state):
            self.state = state

        def __eq__(self, other):
            return [True]

    lines = report(list, lambda _: [Vague(2)], [Vague(1)])
    assert "could not be compared" in lines[0] and "they differ where" not in str(lines)


@pytest.mark.parametrize("cases", [lambda x: [x], st.just])
def test_a_recursion_error_names_the_limit_and_the_advice_works(cases, request):
    request.addfinalizer(partial(sys.setrecursionlimit, sys.getrecursionlimit()))
    sys.setrecursionlimit(1234)
    with pytest.raises(AssertionError, match=r"limit .* was 1,234: .* sys\.setrecursionlimit$"):
        laws.check_inverse(down, abs, cases(1500))
    sys.setrecursionlimit(2000)
    laws.check_inverse(down, abs, cases(1500))
