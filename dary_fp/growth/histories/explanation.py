"""Every stage of one step."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.growth.rules.definition import Reversible, RuleLike
from dary_fp.growth.rules.step import Step, check_step, choice_of, step_of
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import IntLike, check_letter, instance
from dary_fp.internal.display import Displayed
from dary_fp.internal.values import Value
from dary_fp.trees.forest import Forest
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.tree import Tree


class _Ruled(Value):
    """Holds the definition behind the name of a rule, which is no field of the dataclass below."""

    __slots__ = ("_rule",)
    _rule: Reversible


@dataclass(frozen=True, init=False, eq=False)
class Explanation(_Ruled, Displayed):
    """Every stage of one `step`, taken from the tree `before` under a `rule`.

    Get one from `explain` or `History.explain`. `pictures.save` draws it, and so does Jupyter.

    >>> stages = Explanation("marckert", Tree.from_code("100"), Step([2], [], 0))
    >>> len(stages.cut), stages.result.tree
    (2, Tree.from_code('11000'))
    """

    rule: str
    before: Tree
    step: Step

    def __init__(self, rule: RuleLike, before: Tree, step: Step) -> None:
        definition = as_reversible(rule, instance(before, Tree, "the tree").d, "explain")
        _fill(self, definition, before, check_step(step, before.d, before.n))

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
        return self._rule.enlarge(self.before, self.step)

    def __reduce__(self) -> tuple[object, ...]:
        return Explanation, (self._rule.as_given, self.before, self.step)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        """Release 1.0 pickled the three fields."""
        Explanation.__init__(self, **fields)

    def _after(self, wanted: Bijection[Any, Any]) -> Any:
        return next((value for stage, value in stages_of(self) if stage == wanted), None)

    def _key(self) -> Hashable:
        return self._rule, self.before, self.step

    def _nodes_shown(self) -> int:
        return 2 * len(self.before)


def explain(marked: EdgeMarked, letter: IntLike, *, rule: RuleLike = "marckert") -> Explanation:
    """Every stage of a step of your own choice, as an `Explanation`, which Jupyter draws.

    `marked` and `letter` are as for `enlarge`. `rule` is as for `grow`, but must be a bijection.

    >>> step = explain(EdgeMarked(Tree.from_code("100"), edges=[(1,)]), 0)
    >>> step.result
    LeafMarked(Tree.from_code('11000'), leaves=[(0, 1)])
    """
    tree = instance(marked, EdgeMarked, "the marked tree").tree
    return Explanation(rule, tree, step_of((marked, check_letter(letter, tree.d))))


def explanation_of(rule: Reversible, before: Tree, step: Step) -> Explanation:
    """The explanation of a step that is known to be possible."""
    return _fill(object.__new__(Explanation), rule, before, step)


def _fill(blank: Explanation, rule: Reversible, before: Tree, step: Step) -> Explanation:
    for name, value in {"_rule": rule, "rule": rule.name, "before": before, "step": step}.items():
        object.__setattr__(blank, name, value)  # as the class is frozen
    return blank


def stages_of(step: Explanation) -> list[tuple[Bijection[Any, Any], Any]]:
    """Each stage of the rule, with the value that it gives."""
    bijection = step._rule.bijection
    _, *values = bijection.trace(choice_of(step.before, step.step))
    return list(zip(bijection.stages, values, strict=True))
