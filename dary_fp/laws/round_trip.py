"""One value's way there and back, and what to say if it does not come back."""

import sys
from collections.abc import Callable
from contextlib import suppress
from itertools import accumulate, takewhile
from operator import eq, rshift
from typing import Any, TypeAlias, TypeVar, cast

from hypothesis.errors import UnsatisfiedAssumption

from dary_fp.bijections.bijection import Bijection, wrong_call
from dary_fp.internal.display import in_full
from dary_fp.internal.errors import brief, warn_the_caller
from dary_fp.laws.comparing.arrays import are_both_nan
from dary_fp.laws.comparing.equality import Mismatch, mismatch
from dary_fp.laws.comparing.parts import has_equality
from dary_fp.laws.comparing.snapshot import Snapshot, spare
from dary_fp.laws.recursion import room_to_print

A = TypeVar("A")
B = TypeVar("B")
Key: TypeAlias = Callable[[A], object]

_WRONG, _UNKNOWN = "not an inverse", "the values could not be compared"
_LONGEST_MIDDLE = 400  # characters of `forward(x)`, which is easily got again from x
_AROUND = 30  # characters of a part, on each side of the first one that differs


class _NotCompared(Exception):
    """The values could not be compared, so no stage can be blamed. Users never get this type."""


def there_and_back(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    x: A,
    key: Key[A] | None,
    if_unknown: type[Exception] = AssertionError,
) -> None:
    """`assert_inverse`, once its arguments are checked. `if_unknown` is as for `come_back`."""
    given = spare(x)  # before the snapshot: to hash or compare x may fill a cache in it
    before = Snapshot(x if key is None else go(key, x, spare(x), "key"))
    y = go(forward, x, given, key_of_x=None if key is None else before)
    come_back(forward, backward, x, y, before, key, if_unknown)


def go(
    forward: Callable[[A], B],
    x: A,
    given: A,
    name: str = "forward",
    key_of_x: Snapshot | None = None,
) -> B:
    """`forward(given)`, where that is `x` or a copy. An exception is a failure of the law.

    A composition is run a stage at a time, so that the one which raises can be named.
    """
    stages = forward.stages if type(forward) is Bijection else ()
    value: Any = given
    try:
        for stage in stages or [forward]:
            value = stage(value)
        return cast(B, value)
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        lines = [f"{_WRONG} at x = {_printed(x)}", *_raised(name, error, forward)]
        lines += _showing(key_of_x)
        if isinstance(stage, Bijection) and len(stages) > 1:
            lines.append(f"the stage {stage.name} raised it")
        raise AssertionError("\n  ".join(lines)) from error


def come_back(
    forward: Callable[[A], B],
    backward: Callable[[B], A],
    x: A,
    y: B,
    before: Snapshot,
    key: Key[A] | None = None,
    if_unknown: type[Exception] = AssertionError,
) -> None:
    """Check that `backward(y)` is `x`. Raise `if_unknown` if the two cannot be compared.

    `before` is the snapshot of `x`, or of its key, from before any map could change it.
    """

    def failure(verdict: str, *lines: str) -> Exception:
        shown = _printed(before.earlier() if key is None else x)
        start = f"{verdict} at x = {shown}", f"forward(x) = {_shortened(_printed(y))}"
        report = "\n  ".join([*start, *lines])
        if verdict == _UNKNOWN:
            return if_unknown(report)
        return blaming_a_stage(AssertionError(report), forward, key, x)

    doing = "backward"
    try:
        back, doing = backward(spare(y)), "key"
        found, doing = back if key is None else key(back), "comparing"
        wanted = before.earlier()
        difference = mismatch(wanted, found)
    except UnsatisfiedAssumption:
        raise
    except Exception as error:
        verdict = _UNKNOWN if doing == "comparing" else _WRONG
        lines = _raised(doing, error, {"backward": backward, "key": key}.get(doing))
        raise failure(verdict, *lines, *_showing(None if key is None else before)) from error
    if difference is None:
        return _warn_of(before.unseen_in(found))
    lines = [f"backward(forward(x)) = {_printed(back)}"]
    if key is not None:
        lines.append(f"their keys are {_printed(wanted)} and {_printed(found)}")
    if difference.is_sure and difference.ours is not wanted:
        lines += _where(difference, whose="" if key is None else "the key of ")
    lines += _advice(difference, was_changed=mismatch(wanted, before.value) is not None)
    raise failure(_WRONG if difference.is_sure else _UNKNOWN, *lines)


def fault(message: str, *values: object) -> AssertionError:
    """A failure, with each value printed as code in its place in the message."""
    return AssertionError(message.format(*map(_printed, values)))


def blaming_a_stage(
    error: AssertionError, forward: object, key: Key[Any] | None, *values: object
) -> AssertionError:
    """Add the first stage of a composition after which one of these values cannot be got back."""
    if not isinstance(forward, Bijection) or len(forward.stages) == 1:
        return error
    for stage, so_far in zip(forward.stages, accumulate(forward.stages, rshift), strict=True):
        try:
            for x in values:  # as one function, so as to blame no stage
                there_and_back(so_far.__call__, so_far.inverse, x, key, _NotCompared)
        except _NotCompared:
            continue
        except AssertionError:
            return AssertionError(f"{error}\n  the stage {stage.name} is not undone")
    return error


def _raised(name: str, error: Exception, function: Callable[..., object] | None) -> list[str]:
    """The exception, and after it any guess at its cause."""
    lines = [f"{name} raised {_printed(error)}"]
    if isinstance(error, RecursionError):
        limit = f"the recursion limit of Python functions was {sys.getrecursionlimit():,}"
        lines.append(f"{limit}: check_inverse uses the one that you give sys.setrecursionlimit")
    if function is not None and (guess := wrong_call(error, function)):
        lines.append(guess)
    return lines


def _where(difference: Mismatch, whose: str) -> list[str]:
    """A line with the two parts, cut down to where they differ. No line if they print alike.

    `brief` sorts a dict's keys, whose order is no difference. But it would cut into a long text.
    """
    parts = difference.ours, difference.theirs
    texts = [_printed(part) if isinstance(part, str | bytes) else brief(part) for part in parts]
    if texts[0] == texts[1]:
        return []
    in_common = sum(takewhile(bool, map(eq, *texts)))  # characters, from the start
    ours, theirs = (_excerpt(text, at=in_common) for text in texts)
    return [f"they differ where {whose}x has {ours}, and {whose}the result has {theirs}"]


def _excerpt(text: str, at: int) -> str:
    start = max(0, min(at, len(text) - _AROUND) - _AROUND)
    stop = start + 2 * _AROUND
    return ("..." if start else "") + text[start:stop] + ("..." if text[stop:] else "")


def _showing(key_of_x: Snapshot | None) -> list[str]:
    """A value that needs a key may print as no more than its address."""
    return [] if key_of_x is None else [f"the key of x is {_printed(key_of_x.earlier())}"]


def _advice(difference: Mismatch, was_changed: bool) -> list[str]:
    ours, theirs, is_sure = difference
    if not is_sure:
        kinds = " and ".join(dict.fromkeys(type(side).__name__ for side in (ours, theirs)))
        return [
            f"== on {kinds} gives no truth value, and the two differ in type or in contents. "
            f"If that does not matter, give key= to say what to compare"
        ]
    if was_changed:
        return ["a map has changed x in place. If only a cache has changed, give key="]
    if are_both_nan(ours, theirs):
        return ["two NaNs are not equal here, as == has it: give key= to say what to compare"]
    if type(ours) is type(theirs) and not has_equality(ours):
        return [f"the type {type(ours).__name__} has no ==: give key="]
    return []


def _warn_of(unseen: object | None) -> None:
    if unseen is not None:
        cause = (
            f"the very same {type(unseen).__name__} came back, and its earlier state could not "
            f"be recorded, so a change to it has not been checked: give key= to say what to compare"
        )
        warn_the_caller(UserWarning(cause))


def _printed(value: object) -> str:
    """The value as code, or else as much of it as can be printed."""
    for way in (in_full, brief):
        with suppress(Exception), room_to_print():
            return way(value)
    return f"<a {type(value).__name__} that cannot be printed>"


def _shortened(text: str) -> str:
    half = _LONGEST_MIDDLE // 2
    return text if len(text) <= _LONGEST_MIDDLE else f"{text[:half]} ... {text[-half:]}"
