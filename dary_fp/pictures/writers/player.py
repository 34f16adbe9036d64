"""The history player: every frame is computed here, and the page only shows them."""

import json
import re
from collections.abc import Iterator
from html import escape
from importlib.resources import files
from itertools import groupby
from typing import Any

from dary_fp.growth.histories.grow import grow
from dary_fp.growth.histories.history import History, check_history
from dary_fp.growth.histories.slices import Trees
from dary_fp.internal.checks import IntLike, within
from dary_fp.internal.errors import DaryError
from dary_fp.internal.progress import report
from dary_fp.interop import to_parents
from dary_fp.pictures.layouts.tidy import GAP, Layout, side_by_side, tidy
from dary_fp.pictures.scenes import narration
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.scenes.narration import Told
from dary_fp.pictures.scenes.panels import Panel, panels
from dary_fp.pictures.scenes.tracking import Trace, traces
from dary_fp.pictures.shapes import PALETTE, printable
from dary_fp.pictures.writers import svg
from dary_fp.pictures.writers.player_limits import check_range
from dary_fp.trees.marked import EdgeMarked
from dary_fp.trees.tree import Tree

_PLACEHOLDER = re.compile(r"\{\{(\w+)\}\}")


def render(history: History, start: IntLike, stop: IntLike | None, title: str) -> str:
    """The page that plays from tree `start` to tree `stop`.

    It is plain ASCII, so that it is the same in any encoding. HTML's references mean nothing inside
    a script, so there JavaScript's own escapes are used.
    """
    if isinstance(history, Trees):
        raise DaryError(
            "the player needs a history, and a slice has only its trees: "
            "to play a part of h, use to_html(h, start=..., stop=...)"
        )
    h = check_history(history, "the player")
    stop = h.n if stop is None else within(stop, "stop", 0, h.n)
    start = within(start, "start", 0, stop)
    check_range(h, start, stop)
    script = "".join(map(_page, ["placing.js", "drawing.js", "player.js"]))
    parts = {
        "title": escape(printable(title)),
        "facts": escape(_facts(h, stop)),
        "data": json.dumps(_data(h, start, stop), separators=(",", ":")).replace("<", "\\u003c"),
        "style": _page("player.css"),
        "script": script.encode("ascii", "backslashreplace").decode(),
        "still": svg.image(svg.render(figure(h[stop]))),
    }
    # One pass, so that a placeholder inside a title stays text.
    page = _PLACEHOLDER.sub(lambda match: parts[match[1]], _page("player.html"))
    return page.encode("ascii", "xmlcharrefreplace").decode()


def _page(name: str) -> str:
    return (files("dary_fp.pictures.writers") / "page" / name).read_text(encoding="utf-8")


def _facts(h: History, stop: int) -> str:
    """A history knows only its latest seed, which is named if `grow` gives these steps from it."""
    facts = f"d = {h.d}, rule {h.rule}"
    if h.seed is None or h[0].n or grow(h.d, stop, seed=h.seed).steps != h.steps[:stop]:
        return facts
    return f"{facts}, seed {h.seed}"


def _data(h: History, start: int, stop: int) -> dict[str, Any]:
    """Shapes and texts repeat, so each is listed once, and frames give its number."""
    shapes: dict[str, list[Any]] = {}
    texts: dict[str, int] = {}

    def numbered(text: str) -> int:
        return texts.setdefault(text, len(texts))

    frames: list[dict[str, Any]] = []
    for k, panel, trace, told in _panels(h, start, stop):
        if frames:
            frames[-1] |= {"undoing": numbered(told.undoing), "undone": numbered(told.undone)}
        frames.append(_frame(k, panel, trace, shapes) | {"done": numbered(told.done)})
    listed = [[code, shifts] for code, (_, shifts) in shapes.items()]
    constants = {"d": h.d, "gap": GAP, "palette": PALETTE}
    return constants | {"frames": frames, "shapes": listed, "texts": list(texts)}


def _panels(h: History, start: int, stop: int) -> Iterator[tuple[int, Panel, Trace, Told]]:
    """The first tree, and then for each step its panels and the tree that it gives."""
    trees = iter(h[start : stop + 1])
    first = next(trees)
    yield start, *_plain(first), Told(narration.of_the_start(first), "")
    for k, tree in enumerate(trees, start):
        shown = panels(h.explain(k))
        *stages, ending = narration.of_step(shown, tree)
        for panel, trace, told in zip(shown, traces(shown), stages, strict=True):
            yield k, panel, trace, told
        yield k + 1, *_plain(tree), ending
        report("laying out", k + 1 - start, stop - start)


def _plain(tree: Tree) -> tuple[Panel, Trace]:
    (panel,) = panels(tree)
    titled = panel._replace(title=f"Tree, n = {tree.n}", caption=f"height {tree.height}")
    return titled, traces([panel])[0]


def _frame(k: int, panel: Panel, trace: Trace, shapes: dict[str, list[Any]]) -> dict[str, Any]:
    """Trees come by their number in `shapes`, each with the x of its root."""
    layouts = [tidy(to_parents(marked.tree)) for marked in panel.trees]
    *shifts, width = side_by_side(layouts, max(2 * GAP, sum(each.width for each in layouts) // 30))
    marks, first = [], 0
    for marked in panel.trees:
        marks += [first + position for position in marked.positions]
        first += len(marked.tree)
    frame = {
        "k": k,
        "title": panel.title,
        "caption": panel.caption,
        "size": [width, max(layout.height for layout in layouts)],
        "trees": [
            [_shape(layout, shapes), shift + layout.xs[0]]
            for layout, shift in zip(layouts, shifts, strict=True)
        ],
        "tints": _runs(trace.tints),
        "moves": _runs([origin - node for node, origin in enumerate(trace.origins)]),
        "edges" if isinstance(marked, EdgeMarked) else "leaves": marks,
    }
    return frame | {"labels": panel.indices} if panel.indices else frame


def _shape(layout: Layout, shapes: dict[str, list[Any]]) -> int:
    """A shape is a code, and how far right of its parent each node but the root lies."""
    if layout.code not in shapes:
        pairs = zip(layout.xs[1:], layout.parents[1:], strict=True)
        shapes[layout.code] = [len(shapes), [x - layout.xs[parent] for x, parent in pairs]]
    return int(shapes[layout.code][0])


def _runs(values: list[int]) -> list[int]:
    """Each value followed by how often it repeats.

    >>> _runs([7, 7, 7, 0])
    [7, 3, 0, 1]
    """
    return [x for value, run in groupby(values) for x in (value, len(list(run)))]
