"""What a value shows in Jupyter."""

import sys
from html import escape
from importlib import import_module

from dary_fp.families.member import Member
from dary_fp.growth.histories.history import History
from dary_fp.pictures.scenes import table
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.scenes.options import Options
from dary_fp.pictures.scenes.page import with_title
from dary_fp.pictures.scenes.panels import Drawable
from dary_fp.pictures.shapes import Label, headed
from dary_fp.pictures.writers import svg
from dary_fp.pictures.writers.player import render
from dary_fp.pictures.writers.svg import image

_TRUST = "Trust this notebook to see the player."
_ELSEWHERE = "<a picture that only a notebook can show: pictures.save writes it to a file>"


def still(value: Drawable) -> str | None:
    """As SVG. A family that has no row in the table of pictures shows only its `repr`."""
    if isinstance(value, Member) and table.by_type(value) is None:
        return None
    return svg.render(figure(value))


def display(picture: str) -> None:
    """Put some SVG in the output of the running cell. Where there is no notebook, say so."""
    ipython = sys.modules.get("IPython")
    if ipython is None or ipython.get_ipython() is None:
        print(_ELSEWHERE)
        return
    # A notebook that is not trusted shows no SVG, but does show an image in HTML.
    bundle = {"image/svg+xml": picture, "text/html": image(picture), "text/plain": _ELSEWHERE}
    import_module("IPython.display").display(bundle, raw=True)


def player(history: History) -> str:
    """As HTML. In a frame of its own, it shares no names, styles or keys.

    A notebook that is not trusted removes the frame. That uncovers a still of the last tree,
    which says how to get the player.
    """
    page = escape(render(history, 0, None, "A growing tree"))
    look = 'title="A growing tree" style="width: 100%; height: 560px; border: 0"'
    advised = headed(table.TREE.draw(history.tree, Options()), Label((0, 0), _TRUST))
    last = with_title(advised, f"The last tree, after {history.n} steps")
    return (
        f'<iframe {look} class="dary-fp" sandbox="allow-scripts" srcdoc="{page}"></iframe>'
        f"{image(svg.render(last))}<style>iframe.dary-fp + img {{ display: none }}</style>"
    )
