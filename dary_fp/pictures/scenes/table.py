"""For each kind of value, how it is drawn and which options it takes. Errors quote this table."""

from collections.abc import Iterable, Sequence

from dary_fp.families import Dissection, DyckPath, Partition
from dary_fp.families.member import Member
from dary_fp.growth.histories.explanation import Explanation
from dary_fp.growth.histories.growth import Growth
from dary_fp.internal.errors import DaryError, brief
from dary_fp.pictures.layouts.choice import BRANCHES, LAYOUTS, PROFILE, TIDY
from dary_fp.pictures.scenes import charts, circles, gallery, paths, trees
from dary_fp.pictures.scenes.labels import FROM_1, KINDS, POSITIONS
from dary_fp.pictures.scenes.options import Given
from dary_fp.pictures.scenes.panels import AnyTree, is_forest, refuse_a_bare_step, unmarked
from dary_fp.pictures.scenes.subject import Subject

TREE = Subject(
    "tree",
    AnyTree,
    trees.draw,
    layouts=LAYOUTS,
    labels=KINDS,
    others=("colors",),
    extent=lambda tree: len(unmarked(tree)),
    labelled="nodes",
    check_labelled=trees.check_labelled,
)
FOREST = Subject("forest", None, trees.draw, layouts=(TIDY, PROFILE), labels=KINDS)
STEP = Subject("step", Explanation, trees.draw, layouts=(TIDY, PROFILE), labels=KINDS)
GROWTH = Subject("growth", Growth, lambda growth, options: charts.heights(growth))
# These two take a layout or labels only if one of their values does.
GALLERY = Subject(
    "gallery", None, gallery.draw, layouts=LAYOUTS, labels=KINDS, others=("columns", "captions")
)
FILM = GALLERY._replace(name="film", layouts=(TIDY, BRANCHES), others=("captions",))

# A plane tree needs no row, as it is drawn like any tree.
FAMILIES = (
    Subject("path", DyckPath, paths.draw, extent=paths.steps),
    Subject(
        "partition",
        Partition,
        circles.partition,
        labels=(POSITIONS, FROM_1),
        extent=circles.points,
        labelled="points",
        check_labelled=circles.check_labelled,
    ),
    Subject(
        "dissection",
        Dissection,
        circles.dissection,
        labels=(POSITIONS, FROM_1),
        extent=lambda dissection: dissection.sides,
        labelled="corners",
        check_labelled=circles.check_labelled,
    ),
)
IN_A_GALLERY = (TREE, *FAMILIES)
SUBJECTS = (TREE, FOREST, STEP, GROWTH, *FAMILIES, GALLERY)


def by_type(value: object, subjects: Sequence[Subject] = SUBJECTS) -> Subject | None:
    """The row that names this value's type, if there is one."""
    for subject in subjects:
        if subject.type is not None and isinstance(value, subject.type):
            return subject
    return None


def subject_of(value: object, given: Given) -> Subject:
    """The row of a value. A collection that has none of its own is a forest or a gallery."""
    if subject := by_type(value):
        return subject
    refuse_a_bare_step(value)
    # Marked trees may make a forest by accident, so the options of a gallery overrule that.
    if is_forest(value) and given.columns is None and given.captions is None:
        return FOREST
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Member):
        return GALLERY
    raise DaryError(f"there is no picture of {brief(value)}: expected {one_of(SUBJECTS)}")


def one_of(subjects: Sequence[Subject]) -> str:
    """Their names, for an error.

    >>> one_of([TREE, FOREST, STEP])
    'a tree, a forest or a step'
    """
    *others, last = (f"a {subject.name}" for subject in subjects)
    return f"{', '.join(others)} or {last}" if others else last
