"""Measure every speed and memory target, as ratios within this one run, and print Markdown.

    python tests/benchmarks/run.py [SECTION ...]

It takes some minutes and 3 GB. A time is the best of several warm runs, at d = 3 unless stated.
"""

import os
import platform
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from statistics import mean

import numpy as np

import dary_fp as dp
from dary_fp import pictures
from dary_fp.growth.history import from_packed
from dary_fp.growth.packed import Steps
from dary_fp.growth.rules import MARCKERT
from dary_fp.trees import rope

MILLION = 10**6


def seconds(work, repeats=3):
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def span(time):
    if time >= 1:
        return f"{time:.1f} s"
    return f"{time * 1e3:.3g} ms" if time >= 1e-3 else f"{time * 1e6:.3g} µs"


def row(work, measured, figure=None, limit=None, unit=""):
    if limit is None:
        print(f"| {work} | {measured} | | |", flush=True)
    else:
        verdict = "" if figure <= limit else ", **missed**"
        print(f"| {work} | {measured} | {figure:.3g} {unit} | ≤ {limit:g}{verdict} |", flush=True)


def fresh_process(script, **environment):
    command = [sys.executable, "-c", script]
    return float(subprocess.check_output(command, env=os.environ | environment))


def remy_in_python(n):
    """Baseline A: the links of a uniform binary tree, whose internal nodes are the odd ones."""
    links, randrange = [0] * (2 * n + 1), random.randrange
    for k in range(1, n + 1):
        draw = randrange(4 * k - 2)
        edge, side = draw >> 1, draw & 1
        links[2 * k - side], links[2 * k - 1 + side] = 2 * k, links[edge]
        links[edge] = 2 * k - 1


def shuffle_in_numpy(d, n):
    """Baseline B: shuffle the code, then cumsum and roll."""
    steps = np.full(d * n + 1, -1, np.int8)
    steps[:n] = d - 1
    np.random.default_rng().shuffle(steps)
    return np.roll(steps, -1 - int(steps.cumsum().argmin()))


@cache
def baseline_a():
    return seconds(partial(remy_in_python, MILLION))


@cache
def growth(n, d=3, rule="marckert"):
    return seconds(lambda: dp.grow(d, n, seed=1, rule=rule).tree)


def pure_steps():
    times = {}
    for n in (1000, MILLION):
        h = dp.grow(3, n + 200, seed=1)
        tree, steps = h[n], list(h.steps[n:])
        results = [h.explain(k).result for k in range(n, n + 200)]
        forwards = seconds(partial(chain, tree, steps), 7)
        backwards = seconds(lambda: list(map(dp.reduce, results)), 7)  # noqa: B023
        times[n] = forwards / 200, backwards / 200
    for name, small, large in zip(("`enlarge`", "`reduce`"), *times.values(), strict=True):
        measured = f"{span(small)} and {span(large)}"
        row(f"one {name}, at n = 10³ and 10⁶", measured, large / small, 3, "×")
    tracemalloc.start()
    kept = chain(tree, steps)
    size = tracemalloc.get_traced_memory()[0] / len(kept) / 1000
    tracemalloc.stop()
    row("keeping each earlier tree, at n = 10⁶", f"{size:.1f} KB a step", size, 16, "KB")
    for tree in dp.grow(3, 100_000, seed=1):  # noqa: B007
        pass
    lengths = [piece.length for piece in rope.pieces(tree._rope)]
    measured = f"{len(lengths)} pieces of {min(lengths)} to {max(lengths)} nodes"
    depth = tree._rope.level / np.log2(len(lengths))
    row("the rope's depth after 10⁵ pure steps", measured, depth, 1.44, "× log₂ pieces")


def chain(tree, steps):
    return [tree := MARCKERT.take(tree, step) for step in steps]


def kernel():
    a, one, ten = baseline_a(), growth(MILLION), growth(10 * MILLION)
    row("baseline A, n = 10⁶", span(a))
    row("`grow(3, 10**6).tree`", span(one), one / a, 1, "× A")
    row("`grow(3, 10**7).tree`", span(ten), ten / one, 15, "× 10⁶")
    # A child's ru_maxrss starts from its parent's, so the peak is read from Linux itself.
    peak = fresh_process(
        "import dary_fp as dp; dp.grow(3, 10**7).tree\n"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    row("its whole process, at peak", f"{peak / 1e3:.0f} MB", peak / 1e6, 1, "GB")
    usual = seconds(partial(replay, dp.grow(3, MILLION, seed=1).steps))
    k, letters = np.arange(MILLION), np.random.default_rng(1).integers(0, 3, MILLION)
    firsts = {"first edges": k * 0 + 1, "last edges": 3 * k - 1, "nested edges": k // 2 + 1}
    for name, first in (firsts | {"buds": k * 0 - 1}).items():
        worst = 0
        for letter in (k * 0, k * 0 + 1, k * 0 + 2, letters):
            rows = np.column_stack([first, first + 1, letter]).astype(np.int32)
            rows[0, :2] = -1, 0
            worst = max(worst, seconds(partial(replay, Steps(3, [rows])), 2))
        row(f"10⁶ steps on the {name}, worst letters", span(worst), worst / usual, 3, "× random")
    h, places = dp.grow(3, MILLION, seed=1), random.Random(1).sample(range(MILLION), 100)
    h[-1]
    lookup = seconds(lambda: [h[k] for k in places], 1) / 100
    row("`h[k]` at a random k, mean", span(lookup), lookup / usual, 0.05, "× replay")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("run.jsonl", "run.jsonl.gz"):
            path = Path(folder, name)
            saving = seconds(lambda: dp.save(dp.grow(3, MILLION, seed=1), path))  # noqa: B023
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            row(
                f"grow and `save` 10⁶ steps, `{name}`",
                f"{span(saving)}, {size}",
                saving / a,
                3,
                "× A",
            )
            loading = seconds(partial(dp.load, path))
            row("`load` them", span(loading), loading / a, 3, "× A")
        script = (
            "import time, dary_fp as dp; start = time.perf_counter(); dp.grow(3, 10**4).tree\n"
            "print(time.perf_counter() - start)"
        )
        first, later = (fresh_process(script, NUMBA_CACHE_DIR=folder) for _ in range(2))
        row("compiling the kernel", f"{span(first)}, then {span(later)} to load", first, 10, "s")


def replay(steps):
    return from_packed("marckert", steps, None).tree


def binary():
    import tskit

    ours, remy = growth(MILLION, 2), growth(MILLION, 2, "remy")
    row("d = 2, n = 10⁶: `grow`", span(ours))
    row('with `rule="remy"`', span(remy), remy / ours, 1, "× Marckert")
    row('with `rule="third"`', span(growth(MILLION, 2, "third")))
    row("`sample`", span(seconds(partial(dp.sample, 2, MILLION))))
    sys.setrecursionlimit(100_000)  # tskit recurses on the depth of its tree
    theirs = seconds(partial(tskit.Tree.generate_random_binary, MILLION + 1, random_seed=1), 1)
    row(f"tskit {tskit.__version__} `generate_random_binary`", span(theirs))


def sampling():
    n = 10 * MILLION
    b, one = seconds(partial(shuffle_in_numpy, 3, n)), seconds(partial(dp.sample, 3, n, seed=1), 5)
    row("baseline B, n = 10⁷", span(b))
    row("`sample(3, 10**7)`", span(one), one / b, 0.2, "× B")
    tracemalloc.start()
    tree = dp.sample(3, n, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    row("its allocations, at peak", f"{peak / 1e6:.0f} MB", peak / len(tree), 4, "bytes a node")
    ten = seconds(partial(dp.sample, 3, 10 * n, seed=1), 5)
    row("`sample(3, 10**8)`", span(ten), ten / one, 12, "× 10⁷")
    measuring = seconds(partial(dp.shape, tree), 5)
    row("`shape`, n = 10⁷", span(measuring), measuring / one, 5, "× `sample`")
    times = []
    for workers in (1, 2):
        with ProcessPoolExecutor(workers) as pool:
            times.append(seconds(partial(dp.survey, height, 3, 10**5, 3000, executor=pool)))
    measured = " and ".join(map(span, times))
    row("3,000 heights at n = 10⁵, on 1 and 2 processes", measured, times[1] / times[0], 0.625, "×")


def height(tree):
    return tree.height


def others():
    tree, small = dp.sample(3, MILLION, seed=1), dp.sample(3, 10_000, seed=1)
    row("`haas_stephenson(3, 10**6)`", span(seconds(partial(dp.haas_stephenson, 3, MILLION), 1)))
    row("`rank` and `unrank`, n = 10⁴", span(seconds(lambda: dp.unrank(3, 10_000, dp.rank(small)))))
    row("`history_of`, n = 10⁴", span(seconds(partial(dp.history_of, small), 1)))
    for format in ("code", "dyck", "nested", "newick"):
        text = dp.dumps(tree, format)
        both = seconds(partial(dp.dumps, tree, format), 1), seconds(partial(dp.loads, text), 1)
        row(f"`dumps` and `loads`, `{format}`, n = 10⁶", " and ".join(map(span, both)))
    size = len(pictures.to_svg(tree)) / 1e6
    row("`to_svg`, n = 10⁶", span(seconds(partial(pictures.to_svg, tree))), size, 1, "MB")


def per_step():
    print("\n| n | `grow`, a step | `sample`, an internal node |\n|---|---|---|")
    for n in (10**4, 10**5, MILLION, 10 * MILLION):
        sampled = mean(seconds(partial(dp.sample, 3, n, seed=seed)) for seed in range(3))
        print(f"| {n:,} | {span(growth(n) / n)} | {sampled / n * 1e9:.1f} ns |")


if __name__ == "__main__":
    sections = {f.__name__: f for f in (pure_steps, kernel, binary, sampling, others, per_step)}
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {os.cpu_count()} cores\n")
    dp.shape(dp.grow(3, 2 * MILLION).tree)  # load all that is compiled
    print("| Work | Measured | Figure | Target |\n|---|---|---|---|")
    for name in sys.argv[1:] or sections:
        sections[name]()
