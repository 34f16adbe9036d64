"""The paper's maps as bijections: Enlarge = AddRoot ∘ Rotate ∘ Cut, and Reduce is its inverse.

                       cut                      rotate           add_root
    (marked, letter)  ---->  (forest, letter)  ------->  forest  -------->  leaf_marked

Unlike the functions of the same names, each takes one value, as in `enlarge((marked, letter))`, and
they compose with `>>`. `remy` and `third` go the whole way at once, for d = 2. Here is a rule of
your own for `grow`, which reverses the forest's row of `d` trees.

>>> from dary_fp import Bijection, grow
>>> flip = Bijection(lambda forest: forest[::-1], lambda forest: forest[::-1], name="flip")
>>> grow(3, 10, seed=7, rule=cut >> rotate >> flip >> add_root).rule
'cut >> rotate >> flip >> add_root'
>>> reduce
<Bijection add_root.inverse >> rotate.inverse >> cut.inverse>
"""

from dary_fp.bijections.paired import add_root, cut, remy, rotate, third

__all__ = ["add_root", "cut", "enlarge", "reduce", "remy", "rotate", "third"]

enlarge = cut >> rotate >> add_root
reduce = enlarge.inverse
