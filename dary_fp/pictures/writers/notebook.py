"""What a value shows in Jupyter."""

from html import escape

from dary_fp.growth.histories.history import History
from dary_fp.pictures.scenes.figure import figure
from dary_fp.pictures.scenes.stages import Drawable
from dary_fp.pictures.writers import svg
from dary_fp.pictures.writers.player import render


def still(value: Drawable) -> str:
    """As SVG."""
    return svg.render(figure(value))


def player(history: History) -> str:
    """As HTML. In a frame of its own, it shares no names, styles or keys."""
    page = escape(render(history, 0, None, "A growing tree"))
    look = 'title="A growing tree" style="width: 100%; height: 560px; border: 0"'
    return f'<iframe {look} sandbox="allow-scripts" srcdoc="{page}"></iframe>'
