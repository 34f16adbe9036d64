"""Which layout a picture gets. Only numbers of nodes count, so it is known before any work."""

from collections.abc import Sequence

from dary_fp.internal.checks import choice
from dary_fp.internal.errors import DaryError

TIDY, BRANCHES, PROFILE = LAYOUTS = "tidy", "branches", "profile"
MAX_TIDY_NODES, MAX_BRANCH_NODES = 50_000, 25_000_000

# The most nodes for which the default layout is tidy: for a tree alone, and in a gallery or a film.
_ALONE, _AMONG_OTHERS = 2_000, 200


def check_layout(layout: str | None, labels: object) -> None:
    """What can be refused without the trees."""
    if layout is not None:
        choice(layout, dict.fromkeys(LAYOUTS), "layout")
    if labels is not None and layout not in (None, TIDY):
        raise DaryError(f"the layout {layout!r} has no room for labels: use 'tidy'")


def choose(
    layout: str | None, labels: object, nodes: Sequence[int], *, is_alone: bool, otherwise: str
) -> str:
    """The layout that is named, or else the default, for the trees of one picture.

    `otherwise` is the default for trees that are too large to be tidy.
    """
    check_layout(layout, labels)
    largest, total = max(nodes), sum(nodes)
    is_small = largest <= (_ALONE if is_alone else _AMONG_OTHERS) and total <= MAX_TIDY_NODES
    if labels is not None and total > MAX_TIDY_NODES:
        raise DaryError(
            f"labels need the layout 'tidy', and {total:,} nodes is past its limit of "
            f"{MAX_TIDY_NODES:,}: leave out the labels and the layout"
        )
    if layout is None and labels is not None and is_alone and not is_small:
        raise DaryError(
            f"labels need the layout 'tidy', which is not the default past {_ALONE:,} "
            f"nodes: name it, to label all {largest:,}"
        )
    layout = layout or (TIDY if is_small or labels is not None else otherwise)
    if layout == TIDY and total > MAX_TIDY_NODES:
        has_a_way = otherwise != BRANCHES or largest <= MAX_BRANCH_NODES
        advice = f"use {otherwise!r}" if has_a_way else "draw a smaller tree"
        raise DaryError(
            f"{total:,} nodes is past the limit of {MAX_TIDY_NODES:,} for the layout 'tidy': "
            f"{advice}"
        )
    if layout == BRANCHES and largest > MAX_BRANCH_NODES:
        raise DaryError(f"{largest:,} nodes is past the limit of {MAX_BRANCH_NODES:,} for branches")
    return layout
