"""The laws compare what comes back with what the argument was, whatever a map did to it."""

import ast
import gc
import io
import logging
import re
import threading
import weakref
from collections import OrderedDict, UserDict, defaultdict, deque, namedtuple
from enum import Enum
from functools import partial, reduce
from pathlib import Path
from types import MappingProxyType, SimpleNamespace

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from pyrsistent import pmap, pvector

from dary_fp import laws
from tests.helpers import long
from tests.laws.values import NAN, Hashed, Plain, identity, objects

pytestmark = pytest.mark.filterwarnings("error")

Pair = namedtuple("Pair", "first second")
Colour = Enum("Colour", "RED")


class Slotted:
    __slots__ = ("inside",)

    def __init__(self, inside):
        self.inside = inside


class Guarded:
    """It has `==` and can be copied, so it answers for its lock."""

    def __init__(self, inside):
        self.inside, self.lock = inside, threading.Lock()

    def __eq__(self, other):
        return self.inside == other.inside

    def __deepcopy__(self, memo):
        return Guarded(self.inside.copy())


WRAPPERS = [
    *(Plain, Slotted, Hashed, ast.Expr, objects),
    lambda x: [0, x],
    lambda x: (x, "a"),
    lambda x: {"a": 0, "b": x},
    lambda x: Pair(NAN, x),
    lambda x: defaultdict(list, a=x),
    lambda x: OrderedDict(a=x),
    lambda x: UserDict(a=x),
    lambda x: deque([x]),
    lambda x: pvector([x]),
    lambda x: SimpleNamespace(a=x),
    lambda x: pmap({"a": x}),
    lambda x: {Plain(x)},
    lambda x: {Slotted(x): 0},
]
# How to make a value, and how to change it in place.
CHANGES = [
    (lambda: [1, 2], list.pop),
    (lambda: {"a": None}, lambda x: x.update(b=x.pop("a"))),
    (lambda: {1, 2}, set.pop),
    (lambda: bytearray(b"ab"), bytearray.reverse),
    (lambda: OrderedDict(a=1, b=1), lambda x: x.move_to_end("a")),
    (lambda: np.array([NAN, 1]), lambda x: x.put(1, 2)),
    (lambda: np.array([NAN, 1]), lambda x: x.put(1, NAN)),
    (lambda: np.ma.array([1, 2]), lambda x: x.__setitem__(0, np.ma.masked)),
    (lambda: ast.Name("x"), lambda x: setattr(x, "id", "y")),
    (lambda: Hashed(1), lambda x: setattr(x, "inside", 2)),
    (lambda: Slotted(1), lambda x: delattr(x, "inside")),
    (lambda: iter([1, 2]), next),
]


def find(value, kind, path):
    """The object that was wrapped, in the value itself or in a copy of it."""
    for _ in path:
        if isinstance(value, set | dict) and isinstance(key := next(iter(value)), Plain | Slotted):
            value = key.inside
        elif hasattr(value, "values"):
            *_, value = value.values()
        elif type(value) is tuple:
            value = value[0]
        elif hasattr(value, "__len__"):
            value = value[-1]
        else:
            value = next(getattr(value, a) for a in ("inside", "value", "a") if hasattr(value, a))
    assert type(value) is kind
    return value


@settings(max_examples=400)
@given(st.sampled_from(CHANGES), st.lists(st.sampled_from(WRAPPERS), max_size=5))
def test_a_change_anywhere_in_a_nested_value_is_caught_and_no_change_passes(case, path):
    make, change = case
    value = reduce(lambda inside, wrap: wrap(inside), path, make())
    laws.assert_inverse(identity, identity, value)

    def forward(x):
        change(find(x, type(make()), path))
        return x

    with pytest.raises(AssertionError, match=r"backward\(forward\(x\)\) = "):
        laws.assert_inverse(forward, identity, value)


@pytest.mark.parametrize("depth", [100, 1100, long(6000)])
@pytest.mark.parametrize("wrap", [lambda x: [x], Plain, Hashed])
def test_a_change_at_any_depth_is_caught(depth, wrap):
    bottom = [1]
    value = reduce(lambda x, _: wrap(x), range(depth), bottom)
    laws.assert_inverse(identity, identity, value)
    with pytest.raises(AssertionError, match=r"^not an inverse(?s:.*)changed x in place") as caught:
        laws.assert_inverse(lambda x: bottom.pop() and x, identity, value)
    assert caught.value.__cause__ is None


def test_a_map_may_take_apart_a_value_that_is_too_deep_to_copy():
    def chain(length):
        return reduce(lambda x, _: Hashed(x), range(length), None)

    def take_apart(x):
        length = 0
        while x:
            x.inside, x, length = None, x.inside, length + 1
        return length

    laws.assert_inverse(take_apart, chain, chain(1500))


@pytest.mark.parametrize(
    "make",
    [
        lambda: partial(abs, 1),
        lambda: io.StringIO("a"),
        lambda: np.array([(1, NAN)], "i4,f8"),
        lambda: np.zeros(2, [("a", "i4", (2,))]),
        lambda: re.match("a", "a"),
        lambda: [
            MappingProxyType({"a": []}),
            {"a": 1}.keys(),
            memoryview(b"a"),
            weakref.ref(Plain),
        ],
        lambda: memoryview(bytearray(b"ab")),
        lambda: Guarded([1]),
        lambda: sympy.sin(sympy.Symbol("x")) + 1,
        lambda: Hashed(1, {"lock": threading.Lock()}),
        lambda: [reduce(lambda x, _: pvector([x]), range(400), 0)],
    ],
)
def test_the_identity_passes_in_silence(make):
    laws.assert_inverse(identity, identity, make())


def test_a_map_may_fill_a_cache_restore_what_it_changed_or_know_a_value_by_its_identity():
    laws.assert_inverse(lambda x: x.text and x, identity, Plain(1))
    laws.assert_inverse(lambda x: x.memo.update(a=1) or x, identity, Hashed(1))
    laws.assert_inverse(lambda x: x.inside.debug("") or x, identity, Plain(logging.getLogger("a")))
    for known in (Plain(1), Hashed(1)):
        laws.assert_inverse(id, {id(known): known}.get, known)

    def swap(node):
        node.value = ast.Name(node.value.id.swapcase())
        return node

    laws.assert_inverse(swap, swap, ast.Expr(ast.Name("x")))
    laws.assert_inverse(lambda x: vars(x).pop("inside"), Hashed, Hashed(1))
    laws.assert_inverse(lambda x: x.inside.memo.update(a=1) or x, identity, Plain(Hashed(1)))
    laws.assert_inverse(lambda x: str(x[0]) and x, identity, (Path("a"),))
    laws.assert_inverse(str, sympy.sympify, sympy.sympify("sin(x) + y"))


def test_a_changed_object_is_shown_as_it_was_and_no_second_one_is_finalised():
    with pytest.raises(AssertionError, match=r"x = Hashed\(inside=1,"):
        laws.assert_inverse(lambda x: setattr(x, "inside", 2) or x, identity, Hashed(1))
    closed = []
    kept = type("Closing", (Plain,), {"__del__": lambda self: closed.append(1)})(1)
    with pytest.raises(AssertionError, match="changed x in place"):
        laws.assert_inverse(lambda x: setattr(x, "inside", 2) or x, identity, kept)
    gc.collect()
    assert closed == []


def test_a_value_that_holds_itself_is_compared():
    node = Plain([])
    node.inside += node, node.inside
    laws.assert_inverse(identity, identity, node)
    with pytest.raises(AssertionError, match="changed x in place"):
        laws.assert_inverse(lambda x: x.inside.append(0) or x, identity, node)
    node.inside = node
    with pytest.raises(AssertionError, match="changed x in place"):
        laws.assert_inverse(lambda x: setattr(x, "inside", 1) or x, identity, node)


def test_check_bijection_sees_a_change_in_place():
    cells = [Plain(0), Plain(1)]
    with pytest.raises(AssertionError, match="changed x in place"):
        laws.check_bijection(lambda x: setattr(x, "inside", 2) or x, identity, cells, cells)


@pytest.mark.parametrize("make", [threading.Lock, lambda: [Plain(x for x in "ab")]])
def test_what_cannot_be_recorded_is_warned_of_unless_a_key_is_given(make):
    with pytest.warns(UserWarning, match="not been checked: give key=") as caught:
        laws.assert_inverse(identity, identity, make())
        laws.check_inverse(identity, identity, [make()])
    assert [warning.filename for warning in caught] == [__file__] * 2
    laws.assert_inverse(identity, identity, make(), key=type)
