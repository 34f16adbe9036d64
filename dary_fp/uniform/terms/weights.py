"""The weights that users give to leaves and operators: checking them, and sampling by them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Number, Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dary_fp.internal.errors import DaryError, brief

_ONE_TYPE = (
    ". A description has just one type of term: for several types, "
    'see the recipe "Well-typed terms" in docs/terms.md'
)


def positive_weights(weights: Mapping[Any, Any], kind: str) -> list[tuple[Any, Fraction]]:
    """Each symbol with its exact weight, less those of weight 0. `kind` is "leaf" or "operator".

    >>> positive_weights({"x": 0.5, "y": 0}, "leaf")
    [('x', Fraction(1, 2))]
    """
    try:
        reversed(weights)  # which only a mapping with an order allows
    except TypeError:
        raise DaryError(
            f"weights must be in a fixed order, as in a dict, not {brief(weights)}"
        ) from None
    found = []
    for symbol, given in weights.items():
        weight = _exactly(given)
        if weight is None or weight < 0:
            cause = f"the weight of the {kind} {name_of(symbol)} must be a finite number, 0 or more"
            may_be_a_type = kind == "leaf" and not isinstance(given, Number | str | None)
            raise DaryError(f"{cause}, not {brief(given)}{_ONE_TYPE if may_be_a_type else ''}")
        if weight:
            found.append((symbol, weight))
    return found


def all_zero(symbols: Sequence[Any], kind: str) -> DaryError:
    """The error for weights that leave nothing to sample."""
    names = ", ".join(map(name_of, symbols[:12])) + (", ..." if symbols[12:] else "")
    return DaryError(f"every {kind} has the weight 0: give a positive one to some of {names}")


def name_of(symbol: object) -> str:
    """A symbol as its user knows it. Most lambdas, and all `"...".format`s, have one name.

    >>> name_of(abs), name_of("sin({})".format), name_of("x")
    ('abs', "'sin({})'.format", "'x'")
    """
    name, owner = getattr(symbol, "__name__", None), getattr(symbol, "__self__", None)
    if not isinstance(name, str):
        return brief(symbol)
    return f"{brief(owner)}.{name}" if isinstance(owner, str) else name


def running_shares(weights: Sequence[Fraction]) -> NDArray[np.float64]:
    """For each weight, the share of the total that it and those before it have.

    Each is first divided by the greatest, exactly. So weights of any magnitude fit in doubles.

    >>> running_shares([Fraction(10**400), Fraction(3 * 10**400)]).tolist()
    [0.25, 1.0]
    """
    greatest = max(weights, default=1)
    sums = np.cumsum([float(weight / greatest) for weight in weights], dtype=np.float64)
    return sums / sums[-1:]


def _exactly(number: Any) -> Fraction | None:
    """A finite real number as a fraction. None for anything else."""
    if isinstance(number, bool | np.timedelta64):  # which both count as integers
        return None
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    try:
        return Fraction(*number.as_integer_ratio())
    except (AttributeError, TypeError, ValueError, OverflowError):  # no number, NaN or infinite
        return None
