"""The bijections that a history can grow by."""

from collections.abc import Callable
from typing import NamedTuple

from dary_fp._internal.limits import choice
from dary_fp.bijections import binary
from dary_fp.bijections.enlarge import enlarge, reduce
from dary_fp.growth.step import Step
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


class Rule(NamedTuple):
    """A bijection that adds an internal node, and its inverse."""

    name: str
    enlarge: Callable[[EdgeMarked, int], LeafMarked]
    reduce: Callable[[LeafMarked], tuple[EdgeMarked, int]]

    def take(self, tree: Tree, step: Step) -> Tree:
        """The tree after a step that is known to be possible."""
        return self.enlarge(step._mark(tree), step.letter).tree


MARCKERT = Rule("marckert", enlarge, reduce)
REMY = Rule("remy", binary.remy_enlarge, binary.remy_reduce)
THIRD = Rule("third", binary.third_enlarge, binary.third_reduce)
RULES = {rule.name: rule for rule in (MARCKERT, REMY, THIRD)}


def check_rule(name: object, d: int) -> Rule:
    """The rule with this name, which must exist at arity `d`."""
    rule = choice(name, RULES, "rule")
    if rule is not MARCKERT:
        binary.check_binary(d)
    return rule
