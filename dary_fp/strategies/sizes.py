"""Drawing the size of an example, so that a small failure is soon found again in a small one."""

from hypothesis import strategies as st

from dary_fp.strategies.choices import Choices

# How far above the least size each narrower range goes. With the whole range they are eleven, which
# is the most that Hypothesis goes through. A small one comes twice, to be tried twice as often.
_NARROWER = 1, 1, 2, 2, 3, 3, 4, 5, 6, 8


def choose_sizes(choices: Choices, sizes: range, small: float = 0) -> range:
    """These sizes, or with the chance `small` just the first few. They shrink to those too.

    Before Hypothesis shrinks a failure bit by bit, it lowers each small number that the rest
    depends on, and draws the rest afresh a few times. So this choice makes it look for the same
    failure among small examples, the smallest first. That is far quicker than to take a large one
    apart, and it gets past examples in which no single change helps.
    """
    ranges = [*(sizes[: more + 1] for more in _NARROWER if more + 1 < len(sizes)), sizes]
    return choices.member(ranges, likely=sizes, others=small)


def choose_size(choices: Choices, sizes: range) -> int:
    """One of these sizes. It shrinks to the least."""
    greatest = choose_sizes(choices, sizes)[-1]
    return min(greatest, choices.draw(st.integers(sizes[0], sizes[-1])))
