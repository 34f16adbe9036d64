import hashlib
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from random import Random
from unittest.mock import patch
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import seed as seeded
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import maps
from dary_fp.growth.rules.step import to_step
from dary_fp.internal.jit import Job
from dary_fp.trees import rope

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
# These variables make a process kinder than a user's: no deadlines, and no buffer to flush.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("CI", "PYTHONUNBUFFERED")}
ENVIRONMENT["PYTHONPATH"] = str(ROOT)

# Wine shows this file too, but not as a device.
needs_dev_full = pytest.mark.skipif(sys.platform != "linux", reason="/dev/full is Linux's own")

arities = st.integers(1, 6)
seeds = st.integers(0, 2**32)


def words(purpose, seed):
    """A stream of random words, as the manual defines it."""
    key = int(hashlib.sha256(f"{purpose}:{seed}".encode()).hexdigest(), 16)
    generator = np.random.PCG64(key)
    while True:
        yield generator.random_raw()


def digest(texts):
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]


def any_arity(strategy, **sizes):
    return arities.flatmap(lambda d: strategy(d, **sizes))


def examples(strategy, count, seed=0):
    found = []

    @seeded(seed)
    @settings(max_examples=count, derandomize=False)
    @given(strategy)
    def collect(value):
        found.append(value)

    collect()
    return found


@contextmanager
def tiny_pieces():
    """Ropes made in here have a seam every few symbols."""
    with patch.multiple(rope, SHORTEST=2, LONGEST=4):
        yield


def large_trees(max_size=1500):
    """Trees whose ropes have many pieces."""
    return st.builds(dp.sample, arities, st.integers(1, max_size), seed=seeds)


def comb(d, n, side="left"):
    code = "1" * n + "0" * ((d - 1) * n + 1) if side == "left" else ("1" + "0" * (d - 1)) * n + "0"
    return dp.Tree.from_code(code, d)


@contextmanager
def refused(*fragments):
    """A DaryError is raised, and its message holds each fragment."""
    with pytest.raises(dp.DaryError) as caught:
        yield
    for fragment in fragments:
        assert fragment in str(caught.value)


def needed(module):
    """A module that may be missing, such as numba or one of the extra `dev`. If so, skip."""
    return pytest.importorskip(module, reason=f"{module} is missing")


def notebook_of(sources):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    v4 = needed("nbformat").v4
    return v4.new_notebook(cells=list(map(v4.new_code_cell, sources)), metadata=kernel)


def executed(notebook, folder):
    needed("ipykernel")
    options = ["--HistoryManager.enabled=False"]
    return needed("nbclient").execute(notebook, cwd=folder, extra_arguments=options)


def expect(locator):
    return needed("playwright.sync_api").expect(locator)


def python(script, **environment):
    """What a script prints in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-c", script],
        env=ENVIRONMENT | environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def assert_sound(node, d, alone=True):
    """The rope is balanced and chunky, and what it records is true."""
    if isinstance(node, rope.Piece):
        heights = [0]
        for symbol in node.text:
            heights.append(heights[-1] + (d - 1 if symbol == "1" else -1))
        assert node == rope.Piece(len(node.text), heights[-1], min(heights), 0, node.text, d)
        assert (0 if alone else rope.SHORTEST) <= node.length <= rope.LONGEST
        return
    left, right = node.left, node.right
    assert_sound(left, d, alone=False)
    assert_sound(right, d, alone=False)
    assert abs(left.level - right.level) <= 1
    assert node.level == max(left.level, right.level) + 1
    assert (node.length, node.total) == (left.length + right.length, left.total + right.total)
    assert node.least == min(left.least, left.total + right.least)


def shared(one, other):
    """The part of one tree's pieces that the other has too."""
    ours, theirs = ({id(piece) for piece in rope.pieces(tree._rope)} for tree in (one, other))
    return len(ours & theirs) / len(ours)


def reverse(forest):
    return forest[::-1]


FLIP = dp.Bijection(reverse, reverse, name="flip")
MINE = maps.cut >> maps.rotate >> FLIP >> maps.add_root
GROWTHS = [*((d, "marckert") for d in (1, 2, 3, 5)), (2, "remy"), (2, "third")]

# Each gives the first of d - 1 consecutive marks, among the buds 2 - d .. 0 and the edges 1 .. dk.
LOPSIDED = {
    "first edges": lambda d, k: 1,
    "last edges": lambda d, k: d * k - d + 2,
    "nested edges": lambda d, k: max(1, k // 2),
    "a bud and the first edges": lambda d, k: 0,
    "buds": lambda d, k: 2 - d,
}


def lopsided(d, n, kind, rule):
    """Three histories that mark alike, with the first letter, the last, and random ones."""
    for letters in ([0] * n, [d - 1] * n, Random(0).choices(range(d), k=n)):
        firsts = (LOPSIDED[kind](d, k) if k else 2 - d for k in range(n))
        rows = ([*range(first, first + d - 1), a] for first, a in zip(firsts, letters, strict=True))
        yield dp.replay(d, map(to_step, rows), rule=rule)


@contextmanager
def compiling(always):
    """All work is done by compiled code, or none is."""
    if always:
        needed("numba")
    with patch.object(Job, "is_compiled", lambda *_: always):
        yield


def is_interrupted(work, lines):
    """Whether Ctrl-C, pressed after so many lines of the package, came before the work was done."""
    left, package = count(lines, -1), os.path.dirname(dp.__file__)

    def trace(frame, event, _):
        if event == "line" and next(left) == 0:
            raise KeyboardInterrupt
        return trace if frame.f_code.co_filename.startswith(package) else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(before)
    return False


def elements(svg, tag):
    return ElementTree.fromstring(svg).findall(f"{{http://www.w3.org/2000/svg}}{tag}")


def manual(page):
    """The names that a page of the manual defines in its blocks of Python."""
    text, names = (ROOT / "docs" / page).read_text(encoding="utf-8"), {"__name__": "example"}
    for block in re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        exec(block, names)
    return names


def long(*values):
    """Parameters of a case that runs only with `-m long`."""
    return pytest.param(*values, marks=pytest.mark.long)
