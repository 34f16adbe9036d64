"""Drawing the steps of a history. Each has a coin that keeps it, so shrinking can drop any one."""

from hypothesis.strategies import DrawFn

from dary_fp.growth.rules.step import Step, to_step
from dary_fp.strategies.choices import Choices
from dary_fp.strategies.sizes import choose_size


def draw_steps(draw: DrawFn, d: int, sizes: range) -> list[Step]:
    """As many steps as one of these sizes, from the lone root."""
    choices = Choices(draw)
    size = choose_size(choices, sizes)
    spare = size - sizes[0]

    def choose(k: int) -> tuple[bool, int, list[int]]:
        is_kept = size == sizes[0] or choices.coin()
        return is_kept, choices.below(d), choices.subset(range(2 - d, d * k + 1), d - 1)

    steps: list[Step] = []
    for is_kept, letter, marks in choices.each(choose, size):
        if is_kept or not spare:
            steps.append(to_step([*_moved_down(marks, last_edge=d * len(steps)), letter]))
        else:
            spare -= 1
    return steps


def _moved_down(marks: list[int], last_edge: int) -> list[int]:
    """After a dropped step the tree is smaller, and marks past its end take its last places.

    >>> _moved_down([0, 3, 9], last_edge=3)
    [0, 2, 3]
    """
    return list(map(min, marks, range(last_edge + 1 - len(marks), last_edge + 1)))
