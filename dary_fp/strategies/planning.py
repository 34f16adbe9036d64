"""Drawing a plan. It takes just two choices, whatever its size: a style and a seed."""

from collections.abc import Sequence

from dary_fp.strategies.choices import Choices
from dary_fp.strategies.heights import Bound, BoundedPlan
from dary_fp.strategies.plans import STYLES, Plan


def choose_plan(choices: Choices, size: int, palette: Sequence[range], bound: Bound | None) -> Plan:
    style, seed = choices.member(STYLES), choices.below(2**32)
    if bound is None:
        return Plan(size, palette, style, seed)
    return BoundedPlan(size, palette, style, seed, bound)
