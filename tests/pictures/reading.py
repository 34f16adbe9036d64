"""Reading what a picture shows."""

import base64
import re

from matplotlib.transforms import Bbox

from dary_fp import pictures
from tests.helpers import elements


def texts(value, **look):
    return [text.text for text in elements(pictures.to_svg(value, **look), "text")]


def box(label):
    x = label.at[0] - label.width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    return Bbox([[x, label.at[1] - 0.8 * label.size], [x + label.width, label.at[1] + 1]])


def image_in(html):
    return base64.b64decode(re.search(r'<img [^>]*base64,([^"]*)', html)[1]).decode()
