"""Every stage of one step."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.growth.rules import Rule, RuleLike, as_rule
from dary_fp.growth.step import Step, check_step, choice_of
from dary_fp.internal.display import Displayed
from dary_fp.internal.limits import instance
from dary_fp.internal.values import Value
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


@dataclass(frozen=True, init=False, eq=False)
class Explanation(Value, Displayed):
    """What `History.explain` gives: `step`, taken from the tree `before` under `rule`, a name."""

    rule: str
    before: Tree
    step: Step

    def __init__(self, rule: RuleLike, before: Tree, step: Step) -> None:
        checked = as_rule(rule, instance(before, Tree, "the tree").d)
        check_step(step, before.d, before.n)
        vars(self).update(rule=checked.name, before=before, step=step)
        if checked.is_own:
            vars(self).update(_own=checked)

    @property
    def marked(self) -> EdgeMarked:
        """The tree before the step, with the step's marks."""
        return choice_of(self.before, self.step)[0]

    @property
    def letter(self) -> int:
        """The step's letter."""
        return self.step.letter

    @property
    def cut(self) -> Forest | None:
        """The forest after Cut. None under a rule that has no such stage."""
        pair: tuple[Forest, int] | None = self._after(maps.cut)
        return None if pair is None else pair[0]

    @property
    def rotated(self) -> Forest | None:
        """The forest after Rotate. None under a rule that has no such stage."""
        forest: Forest | None = self._after(maps.rotate)
        return forest

    @property
    def result(self) -> LeafMarked:
        """The tree after the step, with its marked leaves."""
        return rule_of(self).enlarge(self.before, self.step)

    def __reduce__(self) -> tuple[object, ...]:
        return Explanation, (rule_of(self).as_given, self.before, self.step)

    def _after(self, wanted: Bijection[Any, Any]) -> Any:
        return next((value for stage, value in stages_of(self) if stage == wanted), None)

    def _key(self) -> Hashable:
        return rule_of(self), self.before, self.step

    def _nodes_shown(self) -> int:
        return 2 * len(self.before)


def rule_of(step: Explanation) -> Rule:
    """The rule behind the name."""
    return vars(step).get("_own") or as_rule(step.rule, step.before.d)


def stages_of(step: Explanation) -> list[tuple[Bijection[Any, Any], Any]]:
    """Each stage of the rule, with the value that it gives."""
    bijection = rule_of(step).bijection
    _, *values = bijection.trace(choice_of(step.before, step.step))
    return list(zip(bijection.stages, values, strict=True))
