"""The whole figure of a value: find its row in the table, check the options, and draw."""

from functools import partial

from numpy.typing import ArrayLike

from dary_fp.internal.checks import IntLike
from dary_fp.pictures.layouts.choice import BRANCHES, choose
from dary_fp.pictures.scenes import admission, table
from dary_fp.pictures.scenes.labels import for_trees
from dary_fp.pictures.scenes.options import Captions, Given, Labels
from dary_fp.pictures.scenes.page import with_title
from dary_fp.pictures.scenes.panels import Drawable
from dary_fp.pictures.shapes import Figure


def figure(
    value: Drawable,
    title: str = "",
    colors: ArrayLike | None = None,
    layout: str | None = None,
    labels: Labels = None,
    columns: IntLike | None = None,
    captions: Captions = None,
) -> Figure:
    """The drawing under its title, with a margin."""
    given = Given(colors, layout, labels, columns, captions)
    subject = table.subject_of(value, given)
    if subject is table.GALLERY:
        check = partial(choose, layout, for_trees(labels), is_alone=False, otherwise=BRANCHES)
        drawing = subject.draw(*admission.of_several(value, subject, given, check))
    else:
        drawing = subject.draw(value, admission.of_one(value, subject, given))
    return with_title(drawing, title)
