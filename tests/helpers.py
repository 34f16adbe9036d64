import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp.trees import rope

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "tests" / "fixtures"
# These variables make a process kinder than a user's: no deadlines, and no buffer to flush.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("CI", "PYTHONUNBUFFERED")}
ENVIRONMENT["PYTHONPATH"] = str(ROOT)

arities = st.integers(1, 6)
seeds = st.integers(0, 2**32)


def any_arity(strategy, **sizes):
    return arities.flatmap(lambda d: strategy(d, **sizes))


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
        assert node == (len(node.text), heights[-1], min(heights), 0, node.text, d)
        assert (0 if alone else rope.SHORTEST) <= node.length <= rope.LONGEST
        return
    left, right = node.left, node.right
    assert_sound(left, d, alone=False)
    assert_sound(right, d, alone=False)
    assert abs(left.level - right.level) <= 1
    assert node.level == max(left.level, right.level) + 1
    assert (node.length, node.total) == (left.length + right.length, left.total + right.total)
    assert node.least == min(left.least, left.total + right.least)
