"""A map takes one value. Where a function seems not to, the error says so, and keeps the facts."""

import inspect
import pickle
from functools import wraps

import pytest

import dary_fp as dp
from dary_fp import Bijection, laws, maps, reference
from tests.helpers import refused

CHOICE = dp.EdgeMarked.at(dp.sample(3, 4, seed=1), [1, 5]), 2
GUESS, WRAP = "a map takes one value", "lambda pair: f(*pair)"


def of_two(marked, letter):
    return dp.enlarge(marked, letter)


def with_a_keyword(choice, *, side):
    return maps.enlarge(choice)


def report(*arguments):
    with pytest.raises(AssertionError) as caught:
        laws.check_inverse(*arguments)
    return str(caught.value)


WRONG = pytest.mark.parametrize(
    ("function", "fact", "advice"),
    [
        (dp.enlarge, "missing 1 required", "use maps.enlarge"),
        (dp.rotate, "missing 1 required", "use maps.rotate"),
        (dp.remy_enlarge, "missing 1 required", "use maps.remy"),
        (dp.cut, "with no letter", "use maps.cut"),
        (of_two, "missing 1 required", WRAP),
        (with_a_keyword, "keyword-only", WRAP),
        (reference.enlarge, "missing 1 required", WRAP),
        (pickle.dump, "missing required", WRAP),
    ],
)


@WRONG
def test_as_a_rule(function, fact, advice):
    with refused("maps.enlarge", "Bijection(forward, backward)"):
        dp.grow(3, 5, rule=function)
    with refused(fact, advice):
        list(dp.grow(3, 5, rule=Bijection(function, dp.reduce)))
    with pytest.raises(TypeError):
        Bijection(function, dp.reduce)(CHOICE)


@WRONG
def test_in_a_check(function, fact, advice):
    for given in (function, dp.reduce), (Bijection(function, dp.reduce),):
        text = report(*given, [CHOICE])
        assert f"at x = {CHOICE}\n  forward raised " in text and fact in text
        assert text.count(advice) == 1 and ("maps." in text) == ("maps." in advice)


def test_on_the_way_back():
    text = report(dp.reduce, dp.enlarge, [maps.enlarge(CHOICE)])
    assert "at x = LeafMarked(" in text and "backward raised TypeError" in text
    assert text.endswith("use maps.enlarge")
    with refused(GUESS, WRAP):
        (maps.enlarge >> Bijection(dp.reduce, of_two)).inverse.trace(CHOICE)


def test_the_advice_works():
    wrapped = Bijection(lambda pair: of_two(*pair), dp.reduce)
    for rule in maps.enlarge, wrapped:
        laws.check_inverse(rule, [CHOICE])
        assert dp.grow(3, 5, seed=1, rule=rule).tree == dp.grow(3, 5, seed=1).tree


def test_a_wrong_call_inside_a_map_is_its_own_fault():
    def careless(choice):
        return of_two(choice)

    with pytest.raises(TypeError, match="missing 1 required") as caught:
        Bijection(careless, dp.reduce)(CHOICE)
    assert type(caught.value) is TypeError
    assert GUESS not in report(careless, dp.reduce, [CHOICE])


def test_a_decorator_is_blamed_only_for_a_call_that_may_be_wrong():
    assert GUESS in report(wraps(of_two)(lambda *values: of_two(*values)), dp.reduce, [CHOICE])
    text = report(wraps(of_two)(lambda x: x or float(None)), abs, [1, 0])
    assert "not an inverse at x = 0" in text and GUESS not in text


@pytest.mark.parametrize(("case", "fact"), [((1, 2, 3), "3 were given"), ((1,), "missing 1")])
def test_a_wrong_guess_hides_neither_the_case_nor_its_exception(case, fact):
    def listed(a, b):
        return [a, b]

    spreading = wraps(listed)(lambda pair: listed(*pair))
    for given in (spreading, tuple), (Bijection(spreading, tuple),):
        text = report(*given, [(1, 2), case])
        assert text.startswith(f"not an inverse at x = {case}\n  forward raised") and fact in text
        assert len(case) == 1 or GUESS not in text


def test_a_guess_that_fails_changes_nothing(monkeypatch):
    """From Python 3.14, `signature` evaluates annotations, which may name what is not there."""

    def signature(*_, **__):
        raise NameError

    monkeypatch.setattr(inspect, "signature", signature)
    assert report(of_two, abs, [1]).endswith("argument: 'letter'\")")
    with pytest.raises(TypeError) as caught:
        Bijection(of_two, abs)(1)
    assert type(caught.value) is TypeError


def test_a_marked_tree_of_the_reference_is_told_from_ours():
    words = dp.Tree.from_code("100").to_pset()
    with refused("EdgeMarked, not the other kind of that name, from dary_fp.reference"):
        dp.enlarge(reference.EdgeMarked(2, words, words - {(), (0,)}, words - words), 0)
    with refused("LeafMarked, not the other kind of that name, from dary_fp.reference"):
        dp.reduce(reference.LeafMarked(words, words - {(), (0,)}))


def test_a_method_that_takes_no_value_is_a_wrong_call():
    class Counter:
        def reset(self):
            pass

    with pytest.raises(dp.DaryError, match=r"2 were given; a map takes one value, but reset\(\)"):
        Bijection(Counter().reset, abs)(1)
