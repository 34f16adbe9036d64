"""Every stage of one step."""

from dataclasses import dataclass

from dary_fp._internal.display import Displayed
from dary_fp._internal.limits import instance
from dary_fp.bijections.cut import cut
from dary_fp.bijections.rotate import rotate
from dary_fp.growth.rules import MARCKERT, RULES, check_rule
from dary_fp.growth.step import Step
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


@dataclass(frozen=True)
class Explanation(Displayed):
    """What `History.explain` gives: `step`, taken from the tree `before` under `rule`."""

    rule: str
    before: Tree
    step: Step

    def __post_init__(self) -> None:
        tree = instance(self.before, Tree, "the tree")
        check_rule(self.rule, tree.d)
        instance(self.step, Step, "the step")._check(tree.d, tree.n)

    @property
    def marked(self) -> EdgeMarked:
        """The tree before the step, with the step's marks."""
        return self.step._mark(self.before)

    @property
    def letter(self) -> int:
        """The step's letter."""
        return self.step.letter

    @property
    def cut(self) -> Forest | None:
        """The forest after Cut. None under the binary rules, which have no such stage."""
        return cut(self.marked) if self.rule == MARCKERT.name else None

    @property
    def rotated(self) -> Forest | None:
        """The forest after Rotate. None under the binary rules."""
        forest = self.cut
        return None if forest is None else rotate(forest, self.letter)

    @property
    def result(self) -> LeafMarked:
        """The tree after the step, with its marked leaves."""
        return RULES[self.rule].enlarge(self.marked, self.letter)

    def _nodes_shown(self) -> int:
        return 2 * len(self.before)
