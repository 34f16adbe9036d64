"""Several trees, or values of the families, in rows, each under its number or its caption."""

from collections.abc import Callable
from functools import partial
from math import ceil, sqrt

from dary_fp.internal.checks import MAX_GALLERY
from dary_fp.internal.errors import DaryError
from dary_fp.pictures.layouts.choice import BRANCHES, PROFILE, TIDY, choose
from dary_fp.pictures.scenes import branches, charts, nodes, page
from dary_fp.pictures.scenes.labels import for_trees
from dary_fp.pictures.scenes.options import LEAST_TEXT, SMALL, SMALL_SIDE, Labels, Options, Tile
from dary_fp.pictures.scenes.panels import AnyTree, Panel, panels
from dary_fp.pictures.scenes.subject import Entry, Subject
from dary_fp.pictures.scenes.tracking import traces
from dary_fp.pictures.shapes import INK, Element, Figure, Label

_APART, _UNDER_A_CAPTION = 26, 8  # pixels
_TILE, _TILE_STROKES = 260, 1_000  # of branches: its side, and its strokes however many there are
_LARGEST_TEXT = 22


def draw(entries: list[Entry], options: Options) -> Figure:
    """Its text is made large enough to be read on a slide, as far as that can be done."""
    captions = options.captions or list(map(str, range(len(entries))))
    is_small = all(entry.extent <= SMALL for entry in entries if not _is_tree(entry))
    side = SMALL_SIDE if is_small else _TILE
    tiles = figures(entries, options, partial(_trees, layout=options.layout), side)
    columns = min(len(tiles), options.columns or _columns(tiles))
    size = LEAST_TEXT
    whole = _in_rows(tiles, captions, columns, size)
    if page.legible_size(whole) > 2 * _LARGEST_TEXT:  # it is far too large for a slide
        return whole
    draw_diagram = _way_to_draw_diagrams(entries, options, side)
    while size < min(_LARGEST_TEXT, page.legible_size(whole)):  # larger text widens the whole
        size = min(_LARGEST_TEXT, ceil(page.legible_size(whole)))
        for i, entry in enumerate(entries):
            if not _is_tree(entry) and _has_text(tiles[i]):
                tiles[i] = draw_diagram(entry, size)
        whole = _in_rows(tiles, captions, columns, size)
    return whole


def figures(
    entries: list[Entry],
    options: Options,
    draw_trees: Callable[[list[Panel]], list[Figure]],
    side: float,
) -> list[Figure]:
    """One for each value. The trees are drawn together, and the others about `side` pixels wide."""
    labels = for_trees(options.labels)
    shown = [panels(entry.value, labels)[0] for entry in entries if _is_tree(entry)]
    trees = iter(draw_trees(shown) if shown else ())
    draw_diagram = _way_to_draw_diagrams(entries, options, side)
    return [next(trees) if _is_tree(each) else draw_diagram(each, LEAST_TEXT) for each in entries]


def labelled_diagrams(entries: list[Entry], labels: Labels) -> list[Entry]:
    """The values, other than trees, that get these labels. Trees, if any, keep "positions"."""
    if isinstance(for_trees(labels), str) and any(map(_is_tree, entries)):
        return []
    return [entry for entry in entries if entry.subject.labels and not _is_tree(entry)]


def check_count(count: int) -> None:
    """Refuse a gallery that is too large."""
    if count > MAX_GALLERY:
        raise DaryError(f"a gallery is limited to {MAX_GALLERY:,} trees: draw fewer")


def _is_tree(entry: Entry) -> bool:
    """Any other value is called a diagram."""
    return isinstance(entry.value, AnyTree)


def _has_text(tile: Figure) -> bool:
    return any(isinstance(shape, Label) for shape in tile.shapes)


def _way_to_draw_diagrams(
    entries: list[Entry], options: Options, side: float
) -> Callable[[Entry, float], Figure]:
    """What draws one of these diagrams, at their common scale, with text of a given size."""
    greatest: dict[Subject, int] = {}
    for entry in entries:
        greatest[entry.subject] = max(greatest.get(entry.subject, 0), entry.extent)
    labels = options.labels if labelled_diagrams(entries, options.labels) else None

    def draw_diagram(entry: Entry, text_size: float) -> Figure:
        tile = Tile(side, greatest[entry.subject], text_size)
        return entry.subject.draw(entry.value, Options(labels=labels, tile=tile))

    return draw_diagram


def _trees(shown: list[Panel], layout: str | None) -> list[Figure]:
    sizes = [panel.nodes for panel in shown]
    chosen = choose(layout, shown[0].labels, sizes, is_alone=False, otherwise=BRANCHES)
    if chosen == PROFILE:
        return list(map(charts.draw, shown))
    if chosen == TIDY:
        common = nodes.fitting(shown, _TILE / 2, _TILE / 2)
        return [nodes.draw(panel, traces([panel])[0].tints, common) for panel in shown]
    most = max(branches.MOST_STROKES // len(shown), _TILE_STROKES)
    return [branches.draw(panel.trees[0], None, _TILE, most) for panel in shown]


def _columns(tiles: list[Figure]) -> int:
    """The number of columns that makes the gallery about half again as wide as it is high."""
    pitch = max(tile.width for tile in tiles) + _APART
    tallest = max(tile.height for tile in tiles) + _APART + LEAST_TEXT + _UNDER_A_CAPTION
    rows = ceil(len(tiles) / max(1, round(sqrt(1.6 * len(tiles) * tallest / pitch))))
    return ceil(len(tiles) / rows)


def _in_rows(tiles: list[Figure], captions: list[str], columns: int, size: int) -> Figure:
    """A grid, in which each column is as wide as its tiles and their captions need."""
    labels = [Label((0, 0), caption, size, INK, anchor="middle") for caption in captions]
    # The width of a label errs on the wide side, so it needs less of a gap.
    needs = [
        max(tile.width + _APART, label.width + _APART / 4)
        for tile, label in zip(tiles, labels, strict=True)
    ]
    pitches = [max(needs[column::columns]) for column in range(columns)]
    heading = size + _UNDER_A_CAPTION if any(captions) else 0
    shapes: list[Element] = []
    y = 0.0
    for start in range(0, len(tiles), columns):
        row, x = tiles[start : start + columns], -_APART / 2
        for tile, label, pitch in zip(row, labels[start : start + columns], pitches, strict=False):
            middle = x + pitch / 2
            if label.text:
                shapes.append(label._replace(at=(middle, y + size)))
            shapes += tile.moved(middle - tile.width / 2, y + heading)
            x += pitch
        y += heading + max(tile.height for tile in row) + _APART
    return Figure(sum(pitches) - _APART, y - _APART, shapes)
