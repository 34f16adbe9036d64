"""Pictures of trees, forests, growths, steps from `explain`, and the families' values.

`save` writes a file, and explains the options. `show` is for Jupyter, and `draw` for matplotlib.
`to_svg` and `to_text` give text, and `to_html` a page that plays a history.
"""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dary_fp.families import PlaneTree
from dary_fp.families.member import Member
from dary_fp.growth.histories.history import History
from dary_fp.internal.checks import IntLike, instance, natural
from dary_fp.internal.files import PathLike, writing
from dary_fp.interop import ancestry
from dary_fp.pictures.layouts.choice import BRANCHES, PROFILE, TIDY, choose
from dary_fp.pictures.layouts.fan import fan
from dary_fp.pictures.layouts.tidy import GAP, tidy
from dary_fp.pictures.scenes import figure, film
from dary_fp.pictures.scenes.options import Captions, Given, Labels
from dary_fp.pictures.scenes.panels import AnyTree, Drawable, unmarked
from dary_fp.pictures.writers import kinds, notebook, player, svg, text
from dary_fp.trees.tree import Tree

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["coordinates", "draw", "save", "show", "to_html", "to_svg", "to_text"]


def to_svg(
    value: Drawable,
    *,
    title: str = "",
    colors: ArrayLike | None = None,
    layout: str | None = None,
    labels: Labels = None,
    columns: IntLike | None = None,
    captions: Captions = None,
) -> str:
    """The picture of a `value`, as the text of an SVG file. The options are as for `save`.

    >>> to_svg(Tree.from_code("10100"), labels="words")
    '<svg ...</svg>...'
    """
    return svg.render(figure.figure(value, title, colors, layout, labels, columns, captions))


def show(
    value: Drawable,
    *,
    title: str = "",
    colors: ArrayLike | None = None,
    layout: str | None = None,
    labels: Labels = None,
    columns: IntLike | None = None,
    captions: Captions = None,
) -> None:
    """Show the picture of a `value` in Jupyter. The options are as for `save`.

    Like `print`, it works anywhere in a cell, and the notebook need not be trusted. Elsewhere:

    >>> show(Tree.from_code("10100"), labels="words")
    <a picture that only a notebook can show: pictures.save writes it to a file>
    """
    whole = figure.figure(value, title, colors, layout, labels, columns, captions)
    notebook.display(svg.render(whole))


def draw(
    value: Drawable,
    ax: "Axes | None" = None,
    *,
    title: str = "",
    colors: ArrayLike | None = None,
    layout: str | None = None,
    labels: Labels = None,
    columns: IntLike | None = None,
    captions: Captions = None,
) -> "Axes":
    """Draw a `value` in matplotlib's axes `ax`, or in a new figure, and return the axes.

    The options are as for `save`. The nodes of one tree stand at their `coordinates`, so that you
    can add marks of your own. Axes that share their limits widen to hold all their pictures. Your
    texts stay text, under the pgf backend too.

    >>> from matplotlib.figure import Figure
    >>> ax = draw(Tree.from_code("10100"), Figure().subplots(), labels="words")
    >>> star = ax.plot(0, 0, "r*")  # on the root
    """
    kinds.check_matplotlib("draw")
    from dary_fp.pictures.writers import plot

    whole = figure.figure(value, title, colors, layout, labels, columns, captions)
    return plot.draw(whole, whole.origin if isinstance(value, AnyTree | Member) else None, ax)


def coordinates(tree: AnyTree, layout: str = "tidy") -> NDArray[np.float64]:
    """A row (x, y) for each position of `tree`: where `draw` puts that node. O(n).

    Give both functions the same `layout`. The root is at (0, 0).

    >>> coordinates(Tree.from_code("10100")).tolist()
    [[0.0, 0.0], [-0.5, -1.0], [0.5, -1.0], [0.0, -2.0], [1.0, -2.0]]
    """
    plain = unmarked(tree)
    if not isinstance(plain, PlaneTree):
        instance(plain, Tree, "the tree")
    instance(layout, str, "the layout")
    choose(layout, None, [len(plain)], is_alone=True, otherwise=PROFILE)
    parents, depths = ancestry(plain)
    if layout == BRANCHES:
        return fan(parents) * (1, -1) + 0.0  # adding 0 turns -0.0 into 0.0
    if layout == TIDY:
        xs = np.array(tidy(parents).xs)
        return np.column_stack([(xs - xs[0]) / GAP, -depths])
    return np.column_stack([np.arange(len(plain)), depths]).astype(np.float64)


def to_text(value: Drawable, *, width: IntLike = 100, ascii: bool = False) -> str:
    """A `value` drawn in characters: a tree, a marked tree, a forest or a step from `explain`.

    What is wider than `width` is described instead. `ascii` keeps to plain characters.

    >>> from dary_fp import LeafMarked, Tree
    >>> print(to_text(LeafMarked(Tree.from_code("1001000"), leaves=[(2, 0)])))
      ●
    ┌─┼─┐
    ○ ○ ●
      ┌─┼─┐
      ◉ ○ ○
    """
    return text.render(value, natural(width, "width"), ascii)


def to_html(
    history: History,
    *,
    start: IntLike = 0,
    stop: IntLike | None = None,
    title: str = "A growing tree",
) -> str:
    """A web page that plays a `history` stage by stage, under a `title`. It needs no other file.

    It goes from tree `start` to tree `stop`, or to the last, and holds 200 steps at most.

    >>> from dary_fp import grow
    >>> page = to_html(grow(3, 20, seed=7), start=10, title="Ten steps")
    >>> "Ten steps" in page
    True
    """
    return player.render(history, start, stop, title)


def save(
    value: Drawable,
    path: PathLike,
    *,
    title: str = "",
    colors: ArrayLike | None = None,
    layout: str | None = None,
    labels: Labels = None,
    columns: IntLike | None = None,
    captions: Captions = None,
    frame_seconds: float | None = None,
) -> None:
    """Draw a `value` into the file at `path`.

    The value is a tree, a marked tree, a forest, a step from `explain`, or a value of `families`.
    A list of trees or of such values makes a gallery, and a growth a plot of its heights.
    A mapping is drawn as its keys.

    The suffix picks the kind of file: `.svg`, `.tex` for TikZ, `.png`, `.pdf` or `.gif`. The last
    three need matplotlib. A `.gif` animates a growth or a list, and shows each frame for
    `frame_seconds`, by default 0.2.

    - `title` is a line of text above the picture.
    - `colors` has a number for each position of a tree, such as `g.births()`. More is darker.
    - `layout` is "tidy", "branches" or "profile". Without it, up to 2,000 nodes are tidy; more are
      branches if coloured, and else a profile.
    - `labels` is "words" or "positions", or for one tree a text for each position. The points of a
      partition and the corners of a polygon count from 0, unless you give a text for each, or
      "from-1". That numbers them from 1, and leaves all other values without labels.
      In a gallery, a list of texts goes to every value, so they must all need the same number.
      There "words" and "positions" go only to the trees, if there are any.
    - `columns` is the number of values in a row of a gallery.
    - `captions` has a text for each value of a gallery, in place of its number. False gives none.

    >>> from tempfile import TemporaryDirectory
    >>> from dary_fp import all_trees, sample
    >>> with TemporaryDirectory() as folder:
    ...     save(sample(2, 5, seed=7), f"{folder}/tree.svg", title="A tree", labels="words")
    ...     save(all_trees(2, 2), f"{folder}/both.tex", columns=2, captions=["right", "left"])
    """
    suffix = kinds.check_kind(path)
    seconds = kinds.check_frame_seconds(frame_seconds, suffix)
    given = Given(colors, layout, labels, columns, captions)
    if suffix == kinds.FILM:
        from dary_fp.pictures.writers import gif

        data = gif.render(film.frames(value, title, given), seconds)
    else:
        data = kinds.renderer(suffix)(figure.figure(value, title, *given))
    with writing(path) as stream:
        stream.write(data)
