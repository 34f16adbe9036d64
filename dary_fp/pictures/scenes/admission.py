"""The door that a value and its options pass, where they are checked against the table."""

from collections.abc import Callable, Sequence, Sized
from typing import Any, TypeAlias

from dary_fp.internal.checks import MAX_GALLERY, within
from dary_fp.internal.errors import DaryError, brief
from dary_fp.pictures.layouts.choice import check_layout
from dary_fp.pictures.scenes import gallery
from dary_fp.pictures.scenes.labels import FROM_1, for_trees
from dary_fp.pictures.scenes.options import Captions, Given, Labels, Options, read_texts
from dary_fp.pictures.scenes.panels import refuse_a_bare_step
from dary_fp.pictures.scenes.subject import Entry, Subject
from dary_fp.pictures.scenes.table import IN_A_GALLERY, SUBJECTS, TREE, by_type, one_of

CheckSizes: TypeAlias = Callable[[list[int]], object]


def of_one(value: object, subject: Subject, given: Given) -> Options:
    """The options of any value but a gallery."""
    if FROM_1 not in subject.labels:
        given = given._replace(labels=for_trees(given.labels))
    check_taken(given, subject)
    entry = Entry(value, subject)
    _check_labelled(given, [entry])
    return Options(given.colors, given.layout, _labels(given.labels, [entry]))


def of_several(
    values: Any, subject: Subject, given: Given, check: CheckSizes
) -> tuple[list[Entry], Options]:
    """The values of a gallery or a film, and their options. `check` is as in `entries`.

    Each option is checked as early as it can be, since the values may be dear to build.
    """
    unread = ", and a layout or labels if its values do"
    check_taken(given._replace(layout=None, labels=None), _holding([], subject), unread)
    columns = None if given.columns is None else within(given.columns, "columns", 1, MAX_GALLERY)

    def check_trees(sizes: list[int]) -> None:
        check_taken(given._replace(labels=None), subject)
        check(sizes)

    found = entries(values, check_trees)
    _check_one_list_fits(given.labels, found)
    check_taken(given._replace(labels=for_trees(given.labels)), _holding(found, subject))
    _check_labelled(given, gallery.labelled_diagrams(found, given.labels))
    captions = _captions(given.captions, len(found), subject)
    return found, Options(None, given.layout, _labels(given.labels, found), columns, captions)


def entries(values: Any, check: CheckSizes = lambda sizes: None) -> list[Entry]:
    """The values of a gallery, each with its row of the table.

    A tree may be dear to build, so after each one, `check` may refuse the numbers of nodes so far.
    """
    gallery.check_count(len(values) if isinstance(values, Sized) else 0)
    found, sizes = [], []
    for value in values:
        subject = by_type(value, IN_A_GALLERY)
        if subject is None:
            refuse_a_bare_step(value)
            expected = one_of(IN_A_GALLERY)
            raise DaryError(f"each of several values must be {expected}, not {brief(value)}")
        found.append(Entry(value, subject))
        gallery.check_count(len(found))
        if subject is TREE:
            sizes.append(subject.extent(value))
            check(sizes)
    if not found:
        raise DaryError("there is no tree to draw")
    return found


def check_taken(given: Given, subject: Subject, remark: str = "") -> None:
    """Refuse an option that this subject does not take, and say what it does take."""
    for name in given.names:
        if name not in subject.takes:
            takers = [s for s in SUBJECTS if name in s.takes and s.name != subject.name]
            raise DaryError(
                f"{name}= is for {one_of(takers)}, not for this {subject.name}, "
                f"which takes {', '.join(subject.takes)}{remark}"
            )
    layout, labels = given.layout, given.labels
    if layout is not None and not _is_among(layout, subject.layouts):
        raise DaryError(
            f"this {subject.name} has no layout {brief(layout)}: "
            f"choose from {', '.join(subject.layouts)}"
        )
    is_own = bool(subject.labelled) and not isinstance(labels, str)
    if labels is not None and not is_own and not _is_among(labels, subject.labels):
        advice = f"choose from {', '.join(subject.labels)}"
        if subject.labelled:
            advice += f", or give a list with a text for each of the {subject.labelled}"
        raise DaryError(f"this {subject.name} takes no labels={brief(labels)}: {advice}")
    check_layout(layout, labels)


def _is_among(value: object, names: Sequence[str]) -> bool:
    return isinstance(value, str) and value in names  # an array would compare item by item


def _holding(found: list[Entry], several: Subject) -> Subject:
    """The row of a gallery or a film, with only the layouts and labels that these values take."""
    subjects = dict.fromkeys(entry.subject for entry in found)
    layouts = {name for subject in subjects for name in subject.layouts}
    nouns = [subject.labelled for subject in subjects if subject.labelled]
    return several._replace(
        layouts=tuple(name for name in several.layouts if name in layouts),
        labels=tuple(dict.fromkeys(name for subject in subjects for name in subject.labels)),
        labelled=" or ".join(nouns) if len(_counts_of_labels(found)) == 1 else "",
    )


def _counts_of_labels(found: list[Entry]) -> list[int]:
    """The different numbers of labels that these values need."""
    return sorted({entry.extent for entry in found if entry.subject.labelled})


def _check_one_list_fits(labels: Labels, found: list[Entry]) -> None:
    counts = _counts_of_labels(found)
    if labels is not None and not isinstance(labels, str) and len(counts) > 1:
        raise DaryError(
            f"one list of labels cannot fit values that need {counts[0]:,} and {counts[-1]:,}: "
            f"draw each alone, or give labels='positions'"
        )


def _check_labelled(given: Given, found: list[Entry]) -> None:
    """Refuse a value that is too large for labels, before any of them is read."""
    for entry in found:
        if given.labels is not None and entry.subject.labelled:
            entry.subject.check_labelled(entry.extent, given.layout)


def _labels(labels: Labels, found: list[Entry]) -> str | list[str] | None:
    """A kind of labels, or the user's own, once `check_taken` has allowed them."""
    if labels is None or isinstance(labels, str):
        return labels
    first = next(entry for entry in found if entry.subject.labelled)
    owner, noun = f"the {first.subject.name}", first.subject.labelled
    return read_texts(labels, "labels", first.extent, owner, noun)


def _captions(captions: Captions, count: int, several: Subject) -> list[str] | None:
    if captions is None or captions is True:
        return None
    if captions is False:
        return [""] * count
    return read_texts(captions, "captions", count, f"the {several.name}", "values")
