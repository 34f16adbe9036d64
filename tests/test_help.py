"""`help()` is enough to make a call: it names each argument, and has an example that runs."""

import inspect
import re
from importlib import import_module

import dary_fp as dp
from tests.fixtures.interface import MODULES


def public():
    """Each function and class with its module, and each method that takes an argument."""
    for module in (import_module(f"dary_fp{suffix}") for suffix in MODULES):
        for value in (getattr(module, name) for name in module.__all__):
            if inspect.isfunction(value) or type(value) in (type, type(dp.Tree)):
                yield module, value
            if inspect.isclass(value):
                members = (getattr(value, name, None) for name in vars(value) if name[0] != "_")
                yield from ((module, m) for m in members if callable(m) and arguments(m))


def arguments(value):
    if inspect.isclass(value) and issubclass(value, Exception):
        return set()
    found = inspect.signature(value).parameters.values()
    return {p.name for p in found if p.name != "self" and not p.kind.name.startswith("VAR")}


def explained(module, value):
    """The names in its help's code spans, and the arguments of the functions that it points to."""
    prose = re.sub(r"(?m)^(>>>|\.\.\.).*", "", inspect.getdoc(value))
    names = set(re.findall(r"\w+", " ".join(re.findall("`([^`]*)`", prose))))
    for name in re.findall(r"(?:arguments|options)\s+are\s+as\s+for\s+`(\w+)`", prose):
        names |= arguments(getattr(module, name))
    return names


def test_each_argument_is_named():
    unnamed = {value: arguments(value) - explained(module, value) for module, value in public()}
    assert len(unnamed) > 100
    assert {value.__qualname__: names for value, names in unnamed.items() if names} == {}


def test_each_has_an_example():
    assert [value.__qualname__ for _, value in public() if ">>>" not in inspect.getdoc(value)] == []


def test_no_signature_shows_an_address():
    called = (value for _, value in public() if arguments(value))
    assert [value for value in called if " at 0x" in str(inspect.signature(value))] == []
