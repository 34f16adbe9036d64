"""Rules: the bijections that a tree can grow by, ours or a user's own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.binary import check_binary
from dary_fp.bijections.paired import Choice
from dary_fp.growth.step import Step, check_step, choice_of
from dary_fp.internal.errors import DaryError, show
from dary_fp.internal.limits import check_letter, check_size, instance
from dary_fp.trees.marked import EdgeMarked, LeafMarked, check_marks
from dary_fp.trees.tree import Tree

RuleLike: TypeAlias = str | Bijection[Choice, LeafMarked]

RULES = {"marckert": maps.enlarge, "remy": maps.remy, "third": maps.third}
HAAS_STEPHENSON = "haas-stephenson"  # a growth, but no bijection


class Rule(NamedTuple):
    """A bijection that adds an internal node. What an own one gives is checked at every step."""

    name: str
    bijection: Bijection[Choice, LeafMarked]

    @property
    def is_own(self) -> bool:
        return self.name not in RULES

    @property
    def as_given(self) -> RuleLike:
        """The inverse of `as_rule`."""
        return self.bijection if self.is_own else self.name

    @property
    def as_code(self) -> str:
        """`as_given`, as it would be typed if each own stage were called by its name."""
        if not self.is_own:
            return repr(self.name)
        ours = [getattr(maps, name) for name in maps.__all__]
        return " >> ".join(
            "maps." * (stage in ours or stage.inverse in ours) + stage.name
            for stage in self.bijection.stages
        )

    def enlarge(self, tree: Tree, step: Step) -> LeafMarked:
        """The result of a step that is known to be possible."""
        if not self.is_own:
            return self.bijection(choice_of(tree, step))
        with _blaming(f"step {tree.n}, by the rule {show(self.name)}"):
            grown = instance(self.bijection(choice_of(tree, step)), LeafMarked, "its result")
            _check_size(grown.tree, tree.d, tree.n + 1)
            check_marks(len(grown.positions), tree.d, "leaves")
            return grown

    def take(self, tree: Tree, step: Step) -> Tree:
        """`enlarge`, without the marks."""
        return self.enlarge(tree, step).tree

    def reduce(self, grown: LeafMarked) -> Choice:
        """The choice that gives `grown`, which has an internal node and `d - 1` marks."""
        if not self.is_own:
            return self.bijection.inverse(grown)
        d, n = grown.tree.d, grown.tree.n - 1
        with _blaming(f"undoing step {n}, by the rule {show(self.name)}"):
            match self.bijection.inverse(grown):
                case (EdgeMarked() as marked, letter):
                    _check_size(marked.tree, d, n)
                    return marked, check_letter(letter, d)
                case other:
                    raise DaryError(f"its result must be (EdgeMarked, letter), not {show(other)}")


def as_rule(rule: RuleLike, d: int) -> Rule:
    """The rule with this name or this bijection, which must exist at arity `d`."""
    if isinstance(rule, Bijection):
        name = next((name for name, ours in RULES.items() if rule == ours), None)
        if name is not None:
            return as_rule(name, d)
        if rule.name in (*RULES, HAAS_STEPHENSON):
            raise DaryError(f"{rule.name!r} names a built-in rule: give yours another name")
        return Rule(rule.name, rule)
    if callable(rule):
        raise DaryError(
            f"a rule needs its inverse: give Bijection(forward, backward) for {show(rule)}"
        )
    if not isinstance(rule, str) or rule not in RULES:
        raise DaryError(
            f"unknown rule {show(rule)}: choose from {', '.join(RULES)}, or give a Bijection"
        )
    if rule != "marckert":
        check_binary(d)
    return Rule(rule, RULES[rule])


def apply_step(tree: Tree, step: Step, *, rule: RuleLike = "marckert") -> Tree:
    """The tree after one step. O(d log n).

    >>> apply_step(Tree.from_code("1001010000"), Step([3, 5], [], 1))
    Tree.from_code('1100010001000')
    """
    d, _ = check_size(instance(tree, Tree, "the tree").d, tree.n + 1)
    return as_rule(rule, d).take(tree, check_step(step, d, tree.n))


def _check_size(tree: Tree, d: int, n: int) -> None:
    if (tree.d, tree.n) != (d, n):
        raise DaryError(f"its result must have d={d} and n={n}, not d={tree.d} and n={tree.n}")


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    """Name the step in any error, and keep the traceback, which leads into the user's code."""
    try:
        yield
    except DaryError as error:
        raise DaryError(f"{place}: {error}") from error
    except StopIteration as error:  # which would pass for the end of the history
        raise DaryError(f"{place}: the rule raised StopIteration") from error
    except Exception as error:
        error.add_note(f"at {place}")
        raise
