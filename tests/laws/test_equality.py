"""One rule says whether two values are equal, wherever they stand."""

import io
import operator
import pickle
from collections import (
    ChainMap,
    Counter,
    OrderedDict,
    UserDict,
    UserList,
    UserString,
    defaultdict,
    deque,
    namedtuple,
)
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import reduce
from pathlib import Path
from types import MappingProxyType, SimpleNamespace

import attrs
import numpy as np
import pandas as pd
import pyrsistent
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pyrsistent import pdeque, plist, pmap, pvector

import dary_fp as dp
from dary_fp import laws
from tests.helpers import needed
from tests.laws.values import NAN, Hashed, Plain, identity, objects

pytestmark = pytest.mark.filterwarnings("error")

Pair = namedtuple("Pair", "first second")
Colour = Enum("Colour", "RED")


@dataclass
class Two:
    first: object
    second: object = 0


@dataclass(eq=False)
class Located(Two):
    line: int = 0


@attrs.define
class Attributes:
    first: object
    second: object
    name: str = attrs.field(default="a", eq=str.lower)
    note: object = attrs.field(factory=object, eq=False)


class Persistent(pyrsistent.PClass):
    first = pyrsistent.field()
    second = pyrsistent.field()


class Row(Sequence):
    """Known only by its protocol."""

    def __init__(self, members, name=""):
        self.members, self.name = list(members), name

    def __len__(self):
        return len(self.members)

    def __getitem__(self, index):
        return self.members[index]


class ListLike(Row):
    def __eq__(self, other):
        return (self.name, self.members) == (other.name, other.members)


class Named(Row):
    def __eq__(self, other):
        return self.members == other.members and self.name == other.name


class Necklace(Row):
    def __eq__(self, other):
        return any(self[i:] + self[:i] == other.members for i in range(len(self)))


class Slotted(Sequence):
    __slots__ = "members", "name"
    __init__, __len__, __getitem__ = Row.__init__, Row.__len__, Row.__getitem__


class Vector(tuple):
    def __eq__(self, other):
        return np.allclose(self, other)


@dataclass
class Near:
    number: float

    def __eq__(self, other):
        return abs(self.number - other.number) < 1e-6


class Column:
    """Its == goes entry by entry, and gives a list, which is true unless it is empty."""

    def __init__(self, *entries, note=""):
        self.entries, self.note = entries, note

    def __eq__(self, other):
        return list(map(operator.eq, self.entries, other.entries))


class Careful(Column):
    def equals(self, other):
        return self.entries == other.entries


class Careless(Column):
    equals = Column.__eq__


class Casting(Column):
    """As in polars, `equals` brings both sides to one type before it compares them."""

    def __array__(self, dtype=None, copy=None):
        return np.array(self.entries)

    def equals(self, other):
        return np.array_equal(*(np.asarray(each).astype(str) for each in (self, other)))


class Labelled(Careful):
    """As in xarray, the labels are in `coords`, and `equals` may round them."""

    def __init__(self, label):
        super().__init__(1)
        self.coords = {"x": np.array([label])}


class Dataset(UserDict):
    """As in xarray, == gives a mapping, and `equals` ignores the attributes."""

    def __eq__(self, other):
        return Dataset({name: self[name] == other[name] for name in self})

    def equals(self, other):
        return all(self[name].equals(other[name]) for name in self)


class Symbol:
    """As in Sage or z3, == gives an equation. That is one thing, though it may refuse `len`."""

    def __init__(self, name):
        self.name = name

    def __eq__(self, other):
        return np.array(self.name.lower() == other.name.lower())

    def equals(self, other):
        return True


def table(last=2):
    return pd.DataFrame({"a": [1, last], "b": [0.5, NAN], "c": ["u", "v"]})


def dates(rows):
    return pd.DataFrame({"day": pd.date_range("2020-01-01", periods=rows)})


EQUAL = [
    (Decimal("1.0"), Decimal("1.00")),
    (Located(1, line=7), Located(1)),
    (Attributes(1, 2, "A"), Attributes(1, 2, "a")),
    (Near(0.1), Near(np.float32(0.1))),
    (Vector([0.1, 0.2]), Vector(np.array([0.1, 0.2], "f4"))),
    (pvector([np.array([NAN])]), [np.array([NAN])]),
    (pmap({"a": np.array([NAN])}), {"a": np.array([NAN])}),
    (np.ma.array([NAN, 1, 2], mask=[0, 0, 1]), np.ma.array([NAN, 1, 3], mask=[0, 0, 1])),
    (np.array([NAN, 1]), pd.Series([NAN, 1])),
    (Counter(a=1, b=0), Counter(a=1)),
    (Necklace("abc"), Necklace("bca")),
    (UserString("ab"), UserString("ab")),
    (range(10**30), range(10**30)),
    (memoryview(bytearray(b"ab")), memoryview(bytearray(b"ab"))),
    (np.arange(3), np.arange(3)),
    (np.arange(3), np.arange(3.0) + 0j),
    (np.arange(3), np.arange(3).astype(object)),
    (np.array([NAN]), np.array([NAN])),
    (np.array([NAN, 1]), np.array([NAN, 1], np.float32)),
    (np.array([NAN, 1]), [float("nan"), 1]),
    (np.array([[1, 2]]), [(1, 2.0)]),
    (np.array(["2020-01-01", "NaT"], "M8[D]"), np.array(["2020-01-01", "NaT"], "M8[ns]")),
    (np.float32(0.5), Fraction(1, 2)),
    (3, np.array(3)),
    ({"a": 1, "b": 2}, OrderedDict(b=2, a=1.0)),
    (Pair(1, [2]), (1, [2])),
    ([1], pvector([1])),
    ({(), (0,)}, dp.Tree.from_code("10")),
    (table(), table()),
    (table(), table().set_index("a").reset_index()),
    (pd.Series([1, 2], name="a"), pd.Series([1, 2], name="b")),
    (pd.Series([1, 2]), pd.Series([1.0, 2.0])),
    (pd.Series([1, 2], [1, 2]), pd.Series([1, 2], [1.0, 2.0])),
    (pd.Index([1, None], dtype=object), pd.Index([1, NAN], dtype=object)),
    (Casting(1, 2, note="a"), Casting(np.int8(1), np.int8(2), note="b")),
    (Casting(NAN, note="a"), Casting(NAN, note="b")),
    (Column(1, 2), Column(1, 2.0)),
    (Careful(1, note="a"), Careful(1, note="b")),
    (Dataset(v=Careful(1, note="a")), Dataset(v=Careful(1, note="b"))),
    (Symbol("x"), Symbol("X")),
    *((x, x) for x in (NAN, object(), Plain(1), Colour.RED, len, Plain, np.add, Path())),
]
DIFFERENT = [
    (1, 2),
    (0.1, np.float32(0.1)),
    ([1, "a"], np.array([1, "a"])),
    ([2**53 + 1, 0.5], np.array([2**53 + 1, 0.5])),
    (np.array([2**53 + 1]), np.array([2.0**53])),
    (np.array([2**63 - 1]), np.array([2.0**63])),
    (np.array([2**64 - 1], np.uint64), np.array([2.0**64 + 0j])),
    (np.array([2049]), np.array([2049], np.float16)),
    (np.array(["1"]), np.array([1])),
    ("a\0", np.array("a\0")),
    (np.ma.array([1], mask=[True]), np.array([1])),
    (np.zeros((0, 3)), []),
    (np.ones(2), np.ones((1, 2))),
    (np.array([[5]]), np.array([5])),
    (np.ones(1), 1),
    (np.zeros(1, [("a", "i4")]), np.zeros(1, [("b", "i4")])),
    (np.array([complex(NAN, 1)]), np.array([complex(NAN, 2)])),
    (np.datetime64("3000-01-01"), np.datetime64(-4389808147419103232, "ns")),  # wrapped round
    ({"a": None}, {"b": None}),
    ({"a": 1}, {"a": 1, "b": 2}),
    (OrderedDict(a=1, b=1), OrderedDict(b=1, a=1)),
    ([1], (1,)),
    ([np.arange(2)], deque([np.arange(2)])),
    (Two(1), Located(1)),
    (Row([1], "a"), Row([1], "b")),
    (Slotted([1], "a"), Slotted([1], "b")),
    (np.arange(2), pmap({0: "x", 1: "y"})),
    (np.array([5], "m8[s]"), np.array([5])),
    (2**200 + 1, np.longdouble(2**200)),
    (np.ma.array([1, 1], mask=[0, 1]), np.ma.array([1, 1], mask=[1, 0])),
    ([np.array([NAN])], (np.array([NAN]),)),
    (pvector([np.array([NAN])]), deque([np.array([NAN])])),
    (ListLike([1], "a"), ListLike([1], "b")),
    (NAN, float("nan")),
    (Plain(1), Plain(1)),
    (Symbol("x"), Symbol("y")),
]
UNKNOWN = [
    (table(), table(3)),
    (table().convert_dtypes(), table(3).convert_dtypes()),
    (pd.Series([1, 2], dtype="Int64"), pd.Series([0, 0], dtype="Int64")),
    (pd.arrays.SparseArray([1, 2]), pd.arrays.SparseArray([1, 3])),
    *((dates(rows), dates(rows).astype(str)) for rows in (1, 2)),
    (np.datetime64("2020-01-01"), [np.datetime64("2020-01-01")]),
    (pd.Series([1, 2], dtype="Int64"), pd.Series([1, 2], dtype="Float64")),
    (pd.Index([2**53 + 1]), pd.Index([2.0**53])),
    (pd.Series([1], [2**53 + 1]), pd.Series([1], [2.0**53])),
    (pd.DataFrame({2**53 + 1: [1]}), pd.DataFrame({2.0**53: [1]})),
    (Casting(np.datetime64("2020-01-01")), Casting("2020-01-01")),
    (Labelled(2**53 + 1), Labelled(2.0**53)),
    (Column(1), Column(2)),
    (Column(1, note="a"), Column(1, note="b")),
    (Careful(1), Careful(2)),
    (Careful(1), Column(1)),
    (Careless(1), Careless(2)),
    (Dataset(v=Careful(1)), Dataset(v=Careful(2))),
    (Named([np.arange(2)], "m"), Named([np.arange(2)], "km")),
]
CASES = [
    (x, y, verdict)
    for verdict, pairs in {"equal": EQUAL, "different": DIFFERENT, "unknown": UNKNOWN}.items()
    for x, y in pairs
]

SEQUENCES = list, tuple, deque, UserList, pvector, plist, pdeque, Row, ListLike
MAPPINGS = dict, OrderedDict, UserDict, ChainMap, MappingProxyType, pmap
HOLDERS = [
    *(lambda a, b, kind=kind: kind([a, b]) for kind in SEQUENCES),
    *(lambda a, b, kind=kind: kind({"a": a, "b": b}) for kind in MAPPINGS),
    *(Pair, Two, Located, Attributes),
    lambda a, b: defaultdict(list, a=a, b=b),
    lambda a, b: SimpleNamespace(a=a, b=b),
    lambda a, b: Persistent(first=a, second=b),
    lambda a, b: Hashed(objects([a, b])),
]


def verdict_on(x, back):
    try:
        laws.assert_inverse(id, lambda _: back, x)
    except AssertionError as error:
        assert error.__cause__ is None
        return "different" if str(error).startswith("not an inverse") else "unknown"
    return "equal"


@pytest.mark.parametrize(("x", "y", "verdict"), CASES)
def test_the_verdict_is_the_same_both_ways_and_in_each_container(x, y, verdict):
    assert verdict_on(x, y) == verdict_on(y, x) == verdict
    assert {verdict_on(hold(x, 0), hold(y, 0)) for hold in HOLDERS} == {verdict}


levels = st.tuples(st.sampled_from(HOLDERS), st.sampled_from(EQUAL), st.booleans())


@settings(max_examples=150)
@given(st.sampled_from(CASES), st.lists(levels, min_size=1, max_size=3))
def test_the_verdict_is_the_same_at_any_depth_and_beside_any_equal_neighbours(case, path):
    def wrap(pair, level):
        hold, neighbours, is_first = level
        return list(map(hold, pair, neighbours) if is_first else map(hold, neighbours, pair))

    *pair, verdict = case
    assert verdict_on(*reduce(wrap, path, pair)) == verdict


@attrs.define
class Box:
    """Where it holds a NaN, it is not == to itself."""

    inside: object = attrs.field(eq=attrs.cmp_using(eq=np.array_equal))


HOLDERS_OF_ANY_KIND = [*HOLDERS, lambda a, b: Box(a), lambda a, b: Plain([a, b])]
MAKERS = [
    lambda: pd.Series([1.0, NAN]),
    lambda: pd.Series([1, None], dtype="Int64"),
    lambda: pd.Series(["a", None], dtype="category"),
    lambda: table().convert_dtypes(),
    lambda: np.array([NAN, "a"], object),
    table,
]
# Some are made anew, since to look at a value may fill its caches.
any_value = st.sampled_from([x for x, _, _ in CASES]) | st.sampled_from(MAKERS).map(operator.call)


@settings(max_examples=100)
@example(Box(pd.Series([1.0, NAN])), [])
@given(any_value, st.lists(st.sampled_from(HOLDERS_OF_ANY_KIND), max_size=3))
def test_the_identity_undoes_itself(value, path):
    laws.assert_inverse(identity, identity, reduce(lambda x, hold: hold(x, 0), path, value))


def test_a_sure_difference_comes_before_a_doubt():
    assert verdict_on([table(), 1], [table(3), 2]) == "different"
    assert verdict_on([1, table()], [2, table(3)]) == "different"


@pytest.mark.parametrize("value", [[NAN], objects(NAN)])
def test_two_nans_are_explained(value):
    with pytest.raises(AssertionError, match=r"two NaNs are not equal here.* what to compare$"):
        laws.assert_inverse(pickle.dumps, pickle.loads, value)


def test_a_table_of_integers_comes_back_from_csv():
    def read(text):
        return pd.read_csv(io.StringIO(text), index_col=0)

    laws.assert_inverse(pd.DataFrame.to_csv, read, pd.DataFrame({"a": [1, 2], "b": [3, 4]}))


@pytest.mark.long
def test_the_equals_of_polars_is_believed_only_where_it_is_right():
    pl = needed("polars")
    days = pl.DataFrame({"day": [date(2020, 1, 1), None], "n": [1, 2]})
    assert verdict_on(days, pl.read_csv(io.StringIO(days.write_csv()))) == "unknown"
    for numbers in [2**53 + 1], [2**53 + 1, None]:
        column = pl.Series("a", numbers)
        assert verdict_on(column, column.cast(pl.Float64)) == "unknown"
        assert verdict_on(column.to_frame(), column.cast(pl.Float64).to_frame()) == "unknown"
    nothing = pl.DataFrame({"a": [None]}, schema={"a": pl.Struct({"k": pl.Int64})})
    assert verdict_on(nothing, pl.read_json(nothing.write_json().encode())) == "equal"
    assert verdict_on(days, days.cast({"day": pl.Datetime})) == "unknown"
    instant = pl.Series([1001]).cast(pl.Datetime("ns"))
    assert verdict_on(instant, instant.cast(pl.Datetime("us"))) == "unknown"
    points = (pl.DataFrame({"p": [point]}) for point in ({"y": 1, "x": 2}, {"x": 2, "y": 1}))
    assert verdict_on(*points) == "equal"
    right = pl.DataFrame({"a": pl.Series([1, None], dtype=pl.Int8), "b": [NAN, None]})
    assert verdict_on(right, pl.read_csv(io.StringIO(right.write_csv()))) == "equal"


def test_columns_of_one_type_are_not_gone_through(monkeypatch):
    listed = []
    monkeypatch.setattr(pd.Series, "to_list", lambda column: listed.append(column) or [])
    laws.assert_inverse(pickle.dumps, pickle.loads, pd.Series([np.inf, 1e17, NAN]))
    assert listed == []


def test_equal_small_numbers_of_two_types_are_not_gone_through(monkeypatch):
    listed = []
    monkeypatch.setattr(pd.Index, "to_list", lambda index: listed.append(index) or [])
    narrow = pd.Index([0.5, np.inf, NAN], dtype="float32")
    assert verdict_on(narrow, narrow.astype("float64")) == "equal" and listed == []


@pytest.mark.long
def test_a_boolean_column_that_comes_back_as_integers_is_not_gone_through(monkeypatch):
    pl, listed = needed("polars"), []
    monkeypatch.setattr(pl.Series, "to_list", lambda column: listed.append(column) or [])
    flags = pl.Series([True, False])
    assert verdict_on(flags, flags.cast(pl.Int8)) == "equal" and listed == []


def test_a_table_in_the_same_state_passes():
    laws.assert_inverse(pickle.dumps, pickle.loads, table())
    laws.assert_inverse(operator.neg, operator.neg, table()[["a", "b"]])
    laws.assert_inverse(lambda x: repr(x) and x, identity, table())  # which fills its caches
    laws.assert_inverse(bytearray, memoryview, memoryview(bytearray(b"ab")))


def test_what_cannot_be_compared_is_said_so_briefly_and_the_advice_works():
    def recoded(data):
        return pickle.loads(data).astype({"c": "category"})

    maps = dp.Bijection(identity, identity) >> dp.Bijection(pickle.dumps, recoded)
    with pytest.raises(AssertionError, match=r"^the values could not be compared") as caught:
        laws.assert_inverse(maps, table())
    message = str(caught.value)
    assert "== on DataFrame gives" in message and message.endswith("key= to say what to compare")
    assert "not an inverse" not in message and "not undone" not in message
    assert max(map(len, message.splitlines())) < 450
    laws.assert_inverse(maps, table(), key=lambda table: table.astype({"c": str}))
