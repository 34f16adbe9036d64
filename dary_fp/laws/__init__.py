"""Checks for inverses, bijections, rules and uniform samplers: yours as well as ours.

Each returns quietly, or raises an `AssertionError` that shows what went wrong, as code.

Here a check catches the inverse of Rotate as the paper prints it. That gives the shift which turns
the forest back, and the shift is minus the letter. Binary trees hide the fault, but d = 3 shows it.

>>> from hypothesis.strategies import tuples
>>> from dary_fp import is_excursion, maps, strategies
>>> def unrotate_as_printed(forest):
...     turns = [forest[b:] + forest[:b] for b in range(len(forest))]
...     return next((turned, b) for b, turned in enumerate(turns) if is_excursion(turned))
>>> pairs = tuples(strategies.excursion_forests(3), strategies.letters(3))
>>> check_inverse(maps.rotate, unrotate_as_printed, pairs)
Traceback (most recent call last):
AssertionError: not an inverse at x = (pvector([LeafMarked(Tree.leaf(3), ...)]), 1)
  forward(x) = pvector([...])
  backward(forward(x)) = (pvector([...]), 2)
  they differ where x has 1, and the result has 2
"""

from dary_fp.laws.inverses import assert_inverse, check_bijection, check_inverse
from dary_fp.laws.uniformity import check_uniform
from dary_fp.laws.verification import check_rule

__all__ = ["assert_inverse", "check_bijection", "check_inverse", "check_rule", "check_uniform"]
