"""Figures of one size as a GIF. Importing this imports matplotlib."""

import io
from collections.abc import Sequence

import numpy as np
from PIL import Image  # which matplotlib brings

from dary_fp.internal.progress import report
from dary_fp.pictures.scenes import scale
from dary_fp.pictures.shapes import FAINT, INK, MUTED, PALETTE, PAPER, Figure
from dary_fp.pictures.writers import plot

_LONGEST_SIDE = 1_000
_LAST_SECONDS = 2.5  # at least, before the film starts again


def render(figures: Sequence[Figure], frame_seconds: float) -> bytes:
    """All frames share one palette, so that no colour flickers."""
    palette, images = Image.new("P", (1, 1)), []
    palette.putpalette(_palette())
    zoom = min(1.5, _LONGEST_SIDE / max(figures[0][:2]))
    for figure in figures:
        image = Image.open(io.BytesIO(plot.render(figure, "png", zoom))).convert("RGB")
        images.append(image.quantize(palette=palette, dither=Image.Dither.NONE))
        report("drawing frames", len(images), len(figures))
    times = [*[frame_seconds] * (len(images) - 1), max(frame_seconds, _LAST_SECONDS)]
    durations, stream = [10 * round(100 * time) for time in times], io.BytesIO()
    images[0].save(
        stream, "gif", save_all=True, append_images=images[1:], duration=durations, loop=0
    )
    return stream.getvalue()


def _palette() -> list[int]:
    """Paper, and each colour in use as it fades into paper at the side of a line."""
    paints = [INK, MUTED, FAINT, *PALETTE, *map(scale.paint, np.linspace(0, 1, 40))]
    colours = np.array([list(bytes.fromhex(paint[1:])) for paint in paints])
    faded = [colours + (255 - colours) * part // 5 for part in range(5)]
    return [*bytes.fromhex(PAPER[1:]), *np.concatenate(faded).ravel().tolist()]
