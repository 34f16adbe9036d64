"""A map takes one value. Wherever a function cannot be called with one, the error says so."""

from functools import wraps

import pytest

import dary_fp as dp
from dary_fp import Bijection, laws, maps
from tests.helpers import refused

CHOICE = dp.EdgeMarked.at(dp.sample(3, 4, seed=1), [1, 5]), 2
ADVICE = "a map takes one value", "maps.enlarge"


def of_two(marked, letter):
    return dp.enlarge(marked, letter)


def with_a_keyword(choice, *, side):
    return maps.enlarge(choice)


WRONG = pytest.mark.parametrize("function", [dp.enlarge, dp.rotate, dp.cut, of_two, with_a_keyword])


@WRONG
def test_as_a_rule(function):
    with refused(*ADVICE):
        dp.grow(3, 5, rule=function)
    with pytest.raises(TypeError) as caught:
        list(dp.grow(3, 5, rule=Bijection(function, dp.reduce)))
    assert all(words in str(caught.value) for words in ADVICE)


@WRONG
def test_in_a_check(function):
    with pytest.raises(AssertionError) as caught:
        laws.check_inverse(function, dp.reduce, [CHOICE])
    assert all(words in str(caught.value) for words in ADVICE)
    assert "not an inverse" not in str(caught.value)


def test_on_the_way_back():
    with pytest.raises(AssertionError, match="backward could not be called: a map takes one"):
        laws.assert_inverse(dp.reduce, dp.enlarge, maps.enlarge(CHOICE))
    with refused(*ADVICE):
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
    with pytest.raises(AssertionError, match="not an inverse"):
        laws.assert_inverse(careless, dp.reduce, CHOICE)


def test_a_decorator_is_blamed_only_for_a_call_that_is_wrong():
    passing_on = wraps(of_two)(lambda *values: of_two(*values))
    with pytest.raises(AssertionError, match=ADVICE[0]):
        laws.assert_inverse(passing_on, dp.reduce, CHOICE)
    supplying = wraps(of_two)(lambda x: x or float(None))
    with pytest.raises(AssertionError, match="not an inverse at x = 0"):
        laws.check_inverse(supplying, abs, [1, 0])
