"""Checks for inverses, bijections, rules and uniform samplers: yours as well as ours.

Each returns quietly, or raises an `AssertionError` that shows what went wrong, as code.
"""

from dary_fp.laws.inverses import assert_inverse, check_bijection, check_inverse
from dary_fp.laws.uniformity import check_uniform
from dary_fp.laws.verification import check_rule

__all__ = ["assert_inverse", "check_bijection", "check_inverse", "check_rule", "check_uniform"]
