"""What a rule is. Each holds all that is its own, so that no code needs to ask for its name."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, TypeAlias

from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.paired import Choice
from dary_fp.growth.engines import Routine, Rows
from dary_fp.growth.engines.links import Links, Swaps
from dary_fp.growth.engines.moves import Moves
from dary_fp.growth.rules.domains import all_steps, count_steps
from dary_fp.growth.rules.step import Step, choice_of
from dary_fp.internal.checks import check_letter, instance
from dary_fp.internal.errors import DaryError, WrongCall, brief
from dary_fp.trees.marked import EdgeMarked, LeafMarked, check_marks
from dary_fp.trees.tree import Tree

RuleLike: TypeAlias = str | Bijection[Choice, LeafMarked]
Outcomes: TypeAlias = Iterator[tuple[str, int | Fraction]]  # codes, with repeats, and their weights

# Gives the steps that take links to a size. It is called again and again, with links of any size
# within its leg and in any order, and must go on in its stream from that size.
Drawer: TypeAlias = Callable[[Links, int], Iterator[Swaps]]


class Engine(NamedTuple):
    """What the engines need, to run a bijection and to follow its nodes."""

    routine: Routine
    measure: Callable[[EdgeMarked, int], list[int]]  # the sizes of one step, as `moves` has them
    moves: Callable[[int, Rows, Rows], Moves]  # from a code's length, some steps and their sizes
    returns: Callable[[Rows], Rows]  # from some steps, as `undoing` has them


@dataclass(frozen=True, kw_only=True)
class _Definition:
    """What every rule can be asked. Each also has `outcomes` and `count_outcomes`."""

    name: str
    check: Callable[[int, int], None] = field(default=lambda d, n: None)  # refuses a d or a size
    work: Callable[[int, int], int] = field(default=lambda d, n: d * n)  # in edges by the kernel
    keeps_depth: bool = False  # a step goes inside a path, so a deep tree stays deep
    is_own: ClassVar[bool] = False

    @property
    def follows_nodes(self) -> bool:
        """Whether it says what each node does, which ages and quick heights need."""
        return True

    def cost(self, d: int, n: int) -> int:
        """The work of a growth. A rule that follows no nodes runs in Python, and is far slower."""
        return self.work(d, n) * (1 if self.follows_nodes else 100)

    @property
    def as_given(self) -> RuleLike:
        """What a user would pass as `rule`, and what a pickle holds."""
        return self.name

    @property
    def as_code(self) -> str:
        """`as_given`, as it would be typed."""
        return repr(self.name)


@dataclass(frozen=True, kw_only=True)
class PlainRule(_Definition):
    """The rule of a plain growth, on links. It is no bijection, so seeds fix it, not steps."""

    drawer: Callable[[int, int], Drawer]  # for the leg that starts at a size, with a seed
    outcomes: Callable[[Tree], Outcomes]
    count_outcomes: Callable[[int, int], int]
    is_ordered: bool = False  # each internal node is younger than those below it
    keeps_words: bool = False  # a node is its word, and stays itself when it gets children


@dataclass(frozen=True, kw_only=True)
class Reversible(_Definition):
    """A bijection that adds an internal node. Without an `engine`, it runs in Python."""

    bijection: Bijection[Choice, LeafMarked]
    function: str = ""  # its name in the claims of `verify`, if that is not `name`
    title: str = ""  # the same in a picture
    reference: tuple[Callable[..., Any], Callable[..., Any]] | None = None
    engine: Engine | None = None

    @property
    def follows_nodes(self) -> bool:
        return self.engine is not None

    def follower(self) -> Engine:
        """The engine, where nothing else will do."""
        if self.engine is None:
            raise DaryError(
                f"nodes are followed only under the built-in rules that are compiled: the rule "
                f"{brief(self.name)} says what each tree becomes, but not what each node does"
            )
        return self.engine

    def enlarge(self, tree: Tree, step: Step, first: int = 0) -> LeafMarked:
        """The result of a step that is known to be possible, in a growth from the size `first`."""
        return self.bijection(choice_of(tree, step))

    def take(self, tree: Tree, step: Step, first: int = 0) -> Tree:
        """`enlarge`, without the marks."""
        return self.enlarge(tree, step, first).tree

    def reduce(self, grown: LeafMarked) -> Choice:
        """The choice that gives `grown`, which has an internal node and `d - 1` marks."""
        return self.bijection.inverse(grown)

    def outcomes(self, tree: Tree) -> Outcomes:
        """The result of every step."""
        return ((self.take(tree, step).code, 1) for step in all_steps(tree.d, tree.n))

    def count_outcomes(self, d: int, n: int) -> int:
        return count_steps(d, n)


@dataclass(frozen=True, kw_only=True)
class Own(Reversible):
    """A user's bijection. What it gives is checked at every step."""

    is_own: ClassVar[bool] = True

    @property
    def as_given(self) -> RuleLike:
        return self.bijection

    @property
    def as_code(self) -> str:
        """Each own stage is called by its name."""
        ours = [getattr(maps, name) for name in maps.__all__]
        return " >> ".join(
            "maps." * (stage in ours or stage.inverse in ours) + stage.name
            for stage in self.bijection.stages
        )

    def enlarge(self, tree: Tree, step: Step, first: int = 0) -> LeafMarked:
        with _blaming(f"step {tree.n - first}, by the rule {brief(self.name)}"):
            grown = instance(super().enlarge(tree, step), LeafMarked, "its result")
            _check_size(grown.tree, tree.d, tree.n + 1)
            check_marks(len(grown.positions), tree.d, "leaves")
            return grown

    def reduce(self, grown: LeafMarked) -> Choice:
        d, n = grown.tree.d, grown.tree.n - 1
        with _blaming(f"undoing step {n}, by the rule {brief(self.name)}"):
            match super().reduce(grown):
                case (EdgeMarked() as marked, letter):
                    _check_size(marked.tree, d, n)
                    return marked, check_letter(letter, d)
                case other:
                    raise DaryError(f"its result must be (EdgeMarked, letter), not {brief(other)}")


Rule: TypeAlias = Reversible | PlainRule


def _check_size(tree: Tree, d: int, n: int) -> None:
    if (tree.d, tree.n) != (d, n):
        raise DaryError(f"its result must have d={d} and n={n}, not d={tree.d} and n={tree.n}")


@contextmanager
def _blaming(place: str) -> Iterator[None]:
    """Name the step in any error, and keep the traceback, which leads into the user's code."""
    try:
        yield
    except DaryError as error:
        kind = WrongCall if isinstance(error, WrongCall) else DaryError  # it stays a TypeError
        raise kind(f"{place}: {error}") from error
    except StopIteration as error:  # which would pass for the end of the history
        raise DaryError(f"{place}: the rule raised StopIteration") from error
    except Exception as error:
        error.add_note(f"at {place}")
        raise
