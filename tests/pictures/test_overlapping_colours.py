"""Where branches overlap, the colours that are seen are a fair sample of those that are there."""

import io

import numpy as np
import pytest
from PIL import Image

import dary_fp as dp
from dary_fp import interop
from dary_fp.pictures.scenes import branches, scale
from dary_fp.pictures.shapes import Strokes
from dary_fp.pictures.writers import plot, svg

SHADES = np.arange(25) / 24  # those that strokes can have
PAINTS = np.array([list(bytes.fromhex(scale.paint(shade)[1:])) for shade in SHADES])


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), float)


@pytest.fixture(params=["matplotlib", "chromium"])
def render(request):
    """From a figure to its pixels."""
    if request.param == "matplotlib":
        return lambda figure: pixels(plot.render(figure, "png"))
    page = request.getfixturevalue("browser").new_page()

    def screenshot(figure):
        page.set_content(svg.render(figure))
        return pixels(page.locator("svg").screenshot())

    return screenshot


def reader(tree, render, thinnest):
    """From a shade for each node to the mean shade seen on the strokes that are at least so wide.

    Only pixels that those strokes cover whole are read, as the others are mixed with the paper.
    """
    marked = dp.LeafMarked(tree)
    plain = branches.draw(marked, None, 900)
    wide = [each for each in plain.shapes if isinstance(each, Strokes) and each.width >= thinnest]
    is_covered = render(plain._replace(shapes=wide)).max(axis=2) < 40
    assert is_covered.sum() > 1000

    def read(shades):
        seen = render(branches.draw(marked, shades, 900))[is_covered]
        distances = np.linalg.norm(seen[:, None] - PAINTS, axis=2)
        return SHADES[distances.argmin(axis=1)].mean()

    return read


@pytest.mark.long
@pytest.mark.parametrize(
    ("d", "n", "thinnest"),
    [
        pytest.param(3, 10**5, 2, id="a trunk of short strokes"),
        pytest.param(300, 100, 0, id="bushes of long strokes"),
    ],
)
def test_random_colours_look_like_their_mean(d, n, thinnest, render):
    tree = dp.sample(d, n, seed=1)
    read = reader(tree, render, thinnest)
    uniform = np.random.default_rng(1).random(len(tree))
    skewed, two_valued = uniform**4, 1.0 * (uniform < 0.5)
    for shades in uniform, 1 - uniform, skewed, two_valued:
        assert read(shades) == pytest.approx(shades.mean(), abs=0.05)


@pytest.mark.long
def test_the_trunk_keeps_its_own_colour_among_twigs_of_another(render):
    tree = dp.sample(3, 10**5, seed=1)
    read = reader(tree, render, thinnest=2)
    is_large = interop.to_sizes(tree) > 1000
    assert read(1.0 * is_large) > 0.99
    assert read(1.0 * ~is_large) < 0.01


@pytest.mark.parametrize("crowd", [3, 30, 300])
def test_the_last_painted_of_a_crowd_of_strokes_is_as_often_pale_as_dark(crowd):
    tree, rng = dp.sample(3, 3000, seed=1), np.random.default_rng(1)
    figure = branches.draw(dp.LeafMarked(tree), rng.random(len(tree)), 900)
    strokes = [each for each in figure.shapes if isinstance(each, Strokes)]
    twigs = [each for each in strokes if each.width == strokes[0].width]
    shade_of = dict(zip(map(scale.paint, SHADES), SHADES, strict=True))
    painted = np.concatenate([[shade_of[each.stroke]] * len(each.ends) for each in twigs])
    last = rng.integers(len(painted), size=(2000, crowd)).max(axis=1)
    assert painted[last].mean() == pytest.approx(0.5, abs=0.05)
