"""A figure as SVG."""

from base64 import b64encode
from html import escape

import numpy as np

from dary_fp.pictures.shapes import PAPER, Dot, Figure, Label, Strokes, Visible, short


def render(figure: Figure) -> str:
    """A whole SVG document, on a white ground so that it reads in a dark notebook too."""
    width, height = round(figure.width), round(figure.height)
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" role="img" stroke-linecap="round" '
            f'stroke-linejoin="round" font-family="Helvetica, Arial, sans-serif">',
            f'<rect width="{width}" height="{height}" fill="{PAPER}"/>',
            *map(_element, figure.visible),
            "</svg>\n",
        ]
    )


def image(picture: str) -> str:
    """Some SVG as HTML."""
    data = b64encode(picture.encode()).decode()
    return f'<img alt="A picture from dary-fp" src="data:image/svg+xml;base64,{data}">'


def _element(shape: Visible) -> str:
    if isinstance(shape, Label):
        x, y = map(short, shape.at)
        weight = ' font-weight="bold"' if shape.bold else ""
        return (
            f'<text x="{x}" y="{y}" font-size="{short(shape.size)}" '
            f'fill="{shape.colour}" text-anchor="{shape.anchor}"{weight}>'
            f"{escape(shape.text)}</text>"
        )
    if isinstance(shape, Strokes):
        return _strokes(shape)
    paint = f'fill="{shape.fill}" stroke="{shape.stroke}" stroke-width="{short(shape.width)}"'
    if isinstance(shape, Dot):
        x, y = map(short, shape.at)
        return f'<circle cx="{x}" cy="{y}" r="{short(shape.radius)}" {paint}/>'
    points = " ".join(f"{short(x)},{short(y)}" for x, y in shape.points)
    return f'<{"polyline" if shape.fill == "none" else "polygon"} points="{points}" {paint}/>'


def _strokes(shape: Strokes) -> str:
    """In whole quarters of a pixel, each point measured from the last, which is far shorter."""
    steps = np.diff(np.rint(4 * shape.ends).astype(int).reshape(-1, 2), axis=0, prepend=0)
    x, y = map(short, shape.at)
    path = ("m%d %d %d %d" * len(shape.ends) % tuple(steps.ravel().tolist())).replace(" -", "-")
    return (
        f'<path transform="translate({x} {y})scale(.25)" fill="none" '
        f'stroke="{shape.stroke}" stroke-width="{short(4 * shape.width)}" d="{path}"/>'
    )
