"""Drawing the steps of a history. Each has a coin that keeps it, so shrinking can drop any one."""

from hypothesis.strategies import DrawFn

from dary_fp.growth.rules.step import Step, to_step
from dary_fp.strategies.choices import Choices


def draw_steps(draw: DrawFn, d: int, sizes: range) -> list[Step]:
    """As many steps as one of these sizes, from the lone root."""
    choices = Choices(draw)
    size = choices.size(sizes)
    spare = size - sizes[0]
    steps: list[Step] = []
    for k in range(size):
        is_kept = size == sizes[0] or choices.coin()
        letter, marks = choices.below(d), choices.subset(range(2 - d, d * k + 1), d - 1)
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
