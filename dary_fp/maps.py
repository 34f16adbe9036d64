"""The paper's maps as bijections: Enlarge = AddRoot ∘ Rotate ∘ Cut, and Reduce is its inverse.

                       cut                      rotate           add_root
    (marked, letter)  ---->  (forest, letter)  ------->  forest  -------->  leaf_marked

`remy` and `third` go the whole way at once, for d = 2.

>>> reduce
<Bijection add_root.inverse >> rotate.inverse >> cut.inverse>
"""

from dary_fp.bijections.paired import add_root, cut, remy, rotate, third

__all__ = ["add_root", "cut", "enlarge", "reduce", "remy", "rotate", "third"]

enlarge = cut >> rotate >> add_root
reduce = enlarge.inverse
