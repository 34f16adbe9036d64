"""Print the tables of docs/performance.md, and then every target, as a ratio within this run.

    python tests/benchmarks/run.py [SECTION ...]

It takes about six minutes and 3 GB. A time is the best of several warm runs. Unless stated, d = 3.
"""

import os
import pickle
import platform
import random
import sys
import tempfile
import tracemalloc
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from operator import attrgetter
from pathlib import Path

import numba
import numpy as np
import rivals
from hypothesis import given, seed, settings
from measuring import (
    each,
    fresh_process,
    peak_gigabytes,
    print_targets,
    row,
    seconds,
    span,
    table,
    target,
)

import dary_fp as dp
from dary_fp import families, interop, laws, pictures, reference, strategies
from dary_fp.growth.histories.steps import Steps
from dary_fp.laws.verification import literal
from dary_fp.trees import rope

MILLION = 10**6
PYTHON_REMY, NUMBA_REMY = "Rémy's loop in Python, d = 2", "Rémy's loop in numba"


@cache
def python_remy():
    return seconds(rivals.remy_in_python, MILLION)


@cache
def growth(n, d=3, rule="marckert"):
    return seconds(lambda: dp.grow(d, n, seed=1, rule=rule).tree)


def replay(steps):
    return dp.replay(3, steps).tree


def allocated(work):
    """Bytes kept, and bytes at the peak."""
    tracemalloc.start()
    kept = work()
    sizes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del kept
    return sizes


def sampling():
    table("One tree", "Time", "In its place", "Time")
    n, trees = 10 * MILLION, dp.samples(3, 20, 10**9, seed=1)
    ours, theirs = (
        each(lambda _: next(trees), 3000),
        each(lambda _: rivals.shuffle_in_python(3, 20), 3000),
    )
    row("a tree of `samples(3, 20, ...)`", ours, "`random.shuffle` and a rotation", theirs)
    target("a small sample ÷ a shuffle in Python", ours / theirs, 2.5)
    theirs = seconds(rivals.tskit_binary, MILLION, repeats=1)
    row(
        "`sample(2, 10**6)`",
        seconds(dp.sample, 2, MILLION),
        "tskit's `generate_random_binary`",
        theirs,
    )
    ours, theirs = (
        seconds(dp.sample, 3, n, seed=1, repeats=5),
        seconds(rivals.shuffle_in_numpy, 3, n),
    )
    row("`sample(3, 10**7)`", ours, "numpy's `shuffle`, `cumsum` and `roll`", theirs)
    row("`sample(3, 10**8)`", larger := seconds(dp.sample, 3, 10 * n, seed=1, repeats=5), "", "")
    target("`sample` ÷ a shuffle in numpy", ours / theirs, 0.2)
    target("`sample`, 10⁸ ÷ 10⁷", larger / ours, 12)
    target("`sample`, bytes a node at the peak", allocated(lambda: dp.sample(3, n))[1] / (3 * n), 4)
    target("`shape` ÷ `sample`", seconds(dp.shape, dp.sample(3, n, seed=1), repeats=5) / ours, 5)
    times = []
    for workers in (1, 2):
        with ProcessPoolExecutor(workers) as pool:
            times.append(seconds(dp.survey, attrgetter("height"), 3, 10**5, 3000, executor=pool))
    target("`survey`, 2 processes ÷ 1", times[1] / times[0], 0.625)


def growing():
    table("A growth", "Time", "In its place", "Time")
    ours, theirs = (
        each(lambda i: dp.grow(3, 20, seed=i).tree, 1000),
        each(lambda _: rivals.remy_in_python(20), 9000),
    )
    row("`grow(3, 20).tree`, in a loop", ours, PYTHON_REMY, theirs)
    target("a small growth ÷ Rémy in Python", ours / theirs, 20)
    row("`grow(3, 10**6).tree`", growth(MILLION), PYTHON_REMY, python_remy())
    row("`grow(3, 10**7).tree`", growth(10 * MILLION), "", "")
    for power in (6, 7):
        ours, theirs = growth(10**power, 2, "remy"), seconds(rivals.remy_in_numba, 10**power)
        row(f'`grow(2, 10**{power}, rule="remy").tree`', ours, NUMBA_REMY, theirs)
    target("`grow` ÷ Rémy in Python", growth(MILLION) / python_remy(), 1)
    target("`grow`, 10⁷ ÷ 10⁶", growth(10 * MILLION) / growth(MILLION), 15)
    target("`grow` at 10⁷, GB", peak_gigabytes("dp.grow(3, 10**7).tree"), 1)
    target('"remy" ÷ "marckert"', growth(MILLION, 2, "remy") / growth(MILLION, 2), 1)
    with tempfile.TemporaryDirectory() as folder:
        script = "start = time.time(); dp.grow(3, 10**5).tree; print(time.time() - start)"
        first, later = (fresh_process(script, NUMBA_CACHE_DIR=folder) for _ in range(2))
    row("a process's first `grow(3, 10**5).tree`", later, "", "")
    row("the same, when it has to compile", first, "", "")
    target("the first compilation, s", first, 10)


def on_links():
    table("A growth on links", "Time", "In its place", "Time")
    today, shuffled = growth(MILLION), growth(MILLION, 3, "shuffled")
    row('`"shuffled"`, n = 10⁶', shuffled, PYTHON_REMY, python_remy())
    target('"shuffled" ÷ Rémy in Python', shuffled / python_remy(), 0.1)
    for power, limit in (6, 1), (7, 0.6):
        ours = seconds(lambda n=10**power: dp.grow(2, n, rule="shuffled").tree, repeats=7)
        theirs = seconds(rivals.remy_in_numba, 10**power, repeats=7)
        row(f'`"shuffled"`, d = 2, n = 10{"⁶⁷"[power - 6]}', ours, NUMBA_REMY, theirs)
        target(f'"shuffled" ÷ Rémy in numba, 10^{power}', ours / theirs, limit)
    for name, rule, n, ask, unit, limit in [
        (
            '`"haas-stephenson"`, n = 10⁶',
            "haas-stephenson",
            MILLION,
            attrgetter("tree"),
            today,
            0.3,
        ),
        ('`"nested"`, n = 10⁴', "nested", 10_000, attrgetter("tree"), today, 1),
        (
            '`"shuffled"`, n = 10⁶, with `births()`',
            "shuffled",
            MILLION,
            dp.Growth.births,
            shuffled,
            3,
        ),
        (
            '`"shuffled"`, n = 10⁶, with `heights()`',
            "shuffled",
            MILLION,
            dp.Growth.heights,
            today,
            1,
        ),
    ]:
        time = seconds(lambda rule=rule, n=n, ask=ask: ask(dp.grow(3, n, seed=1, rule=rule)))
        row(name, time, "", "")
        target(f"{name} ÷ {'`grow`' if unit is today else 'its growth'}", time / unit, limit)
    row(
        '`"nested"`, n = 10⁵',
        seconds(lambda: dp.grow(3, 10**5, rule="nested").tree, repeats=1),
        "",
        "",
    )
    table("n", "10⁵", "10⁶", "10⁷", "10⁸")
    row("a step", *(f"{growth(10**p, 3, 'shuffled') / 10**p * 1e9:.0f} ns" for p in range(5, 9)))
    target('"shuffled" at 10⁸, GB', peak_gigabytes("dp.grow(3, 10**8, rule='shuffled').tree"), 2.5)


def lopsided():
    usual = seconds(replay, dp.grow(3, MILLION, seed=1).steps)
    k, letters = np.arange(MILLION), np.random.default_rng(1).integers(0, 3, MILLION)
    firsts = {"first edges": k * 0 + 1, "last edges": 3 * k - 1, "nested edges": k // 2 + 1}
    for name, first in (firsts | {"buds": k * 0 - 1}).items():
        worst = 0
        for letter in (k * 0, k * 0 + 1, k * 0 + 2, letters):
            rows = np.column_stack([first, first + 1, letter]).astype(np.int32)
            rows[0, :2] = -1, 0
            worst = max(worst, seconds(replay, Steps(3, [rows]), repeats=2))
        target(f"steps on the {name}, worst letters ÷ random steps", worst / usual, 3)


def chain(tree, choices):
    """Steps through public names alone."""
    for positions, buds, letter in choices:
        yield (grown := dp.enlarge(dp.EdgeMarked.at(tree, positions, buds), letter))
        tree = grown.tree


def pure_steps(n, count=1000):
    """The times of Enlarge and Reduce, and the bytes that keeping a tree costs."""
    h = dp.grow(3, n + count, seed=1)
    tree, choices = h[n], [(sorted(s.positions), list(s.buds), s.letter) for s in h.steps[n:]]
    results = list(chain(tree, choices))
    works = lambda: chain(tree, choices), lambda: map(dp.reduce, results)
    times = [seconds(lambda work=work: deque(work(), 0), repeats=9) / count for work in works]
    return *times, allocated(lambda: list(h[n:]))[0] / count


def persistence():
    table("A persistent step", "Time", "In its place", "Time")
    small, large, unit = pure_steps(1000), pure_steps(MILLION), python_remy() / MILLION
    words = literal(dp.grow(3, 1001, seed=1).explain(1000).marked)
    row(
        "`enlarge`, n = 10³",
        small[0],
        "the same on a PSet of words",
        seconds(reference.enlarge, words, 1),
    )
    row("`enlarge`, n = 10⁶", large[0], "", "")
    row("`reduce`, n = 10⁶", large[1], "", "")
    tree = dp.sample(3, MILLION, seed=1)
    marked = dp.EdgeMarked.at(tree, [MILLION, 2 * MILLION])
    back, trip = (
        dp.reduce(dp.enlarge(marked, 1))[0].tree,
        each(lambda _: dp.reduce(dp.enlarge(marked, 1)), 50),
    )
    row("`==` on a tree that came back", equal := each(lambda _: back == tree, 50), "", "")
    target("`==` ÷ the round trip", equal / trip, 1)
    apart = dp.Tree.from_children(dp.Tree.from_code(child.code, 3) for child in tree.children)
    ours, codes = each(lambda _: apart == tree, 3), each(lambda _: apart.code == tree.code, 3)
    row("`==` on equal trees that share nothing", ours, "comparing their codes", codes)
    row("keeping the tree before it", f"{large[2] / 1000:.1f} KB", "a copy of its code", "3,000 KB")
    target("`enlarge`, 10⁶ ÷ 10³", large[0] / small[0], 3)
    target("`reduce`, 10⁶ ÷ 10³", large[1] / small[1], 3)
    target("`enlarge` ÷ a step of Rémy in Python", large[0] / unit, 180)
    iterating = seconds(deque, dp.grow(3, 100_000, seed=1), 0, repeats=2) / 100_000
    row("a tree of `iter(h)`, up to n = 10⁵", iterating, "", "")
    target("a tree of `iter(h)` ÷ a step of Rémy in Python", iterating / unit, 141)
    target("keeping a tree, KB", large[2] / 1000, 16)
    (tree,) = deque(dp.grow(3, 100_000, seed=1), 1)
    balance = tree._rope.level / np.log2(len(list(rope.pieces(tree._rope))))
    target("the rope's depth after 10⁵ pure steps ÷ log₂ pieces", balance, 1.44)


def histories():
    table("With a history of 10⁶ steps", "Time")
    h, places = dp.grow(3, MILLION, seed=1), random.Random(1).sample(range(MILLION), 100)
    tree, lookup = h.tree, seconds(lambda: [h[k] for k in places], repeats=1) / 100
    for name, time, limit in [
        ("`h[k]` at a random k, mean", lookup, 0.05),
        ("`h.follow(0, 0)`", seconds(lambda: dp.grow(3, MILLION, seed=1).follow(0, 0)), 2),
        ("`h.births()`", seconds(lambda: dp.grow(3, MILLION, seed=1).births()), 6),
        ("`h.heights()`", seconds(lambda: dp.grow(3, MILLION, seed=1).heights()), 8),
        ("`history_of(h.tree)`", seconds(dp.history_of, tree, seed=1), 5),
    ]:
        row(name, time)
        target(f"{name} ÷ `grow`", time / growth(MILLION), limit)
    target("`births` at 10⁷, GB", peak_gigabytes("dp.grow(3, 10**7).births()"), 2)
    for rule in ("marckert", "remy", "third"):
        time = seconds(dp.history_of, dp.sample(2, MILLION, seed=1), rule=rule, repeats=2)
        target(f'`history_of` ÷ `grow`, d = 2, "{rule}"', time / growth(MILLION, 2, rule), 5)
    with tempfile.TemporaryDirectory() as folder:
        for path in Path(folder, "run.jsonl"), Path(folder, "run.jsonl.gz"):
            saving, loading = seconds(dp.save, h, path), seconds(dp.load, path)
            row(f"`save` as `{path.name}`, {path.stat().st_size / 1e6:.0f} MB", saving)
            row("`load` it", loading)
            target(
                f"`grow` and `save` {path.name} ÷ Rémy in Python",
                (growth(MILLION) + saving) / python_remy(),
                3,
            )
            target(f"`load` {path.name} ÷ Rémy in Python", loading / python_remy(), 3)
    h = dp.grow(3, 4 * MILLION, seed=1)
    backwards, forwards = seconds(deque, h[:-20_001:-1], 0), seconds(deque, h[-20_000:], 0)
    target("`reversed(h)` ÷ `iter(h)`, the last 20,000 trees of 4·10⁶", backwards / forwards, 2)


def edited(h, k):
    return h.rewind(k).append(dp.Step([1, 2], [], 0)).then(h.steps[k + 1 :])


def chain_of(add, count=30_000):
    """A history that was put together one step at a time. All those before it are dropped."""
    h = dp.grow(3, 0, seed=1)
    for step in dp.grow(3, count, seed=1).steps:
        h = add(h, step)
    return h


def branches(count):
    """The time for their trees, where that of their trunk is not built yet."""
    h = dp.grow(3, 500_000, seed=1)
    return seconds(
        lambda: [h.extend(50, seed=s).extend(50, seed=s).tree for s in range(count)], repeats=1
    )


def editing():
    table("Putting a history together, with its tree", "Time", "In its place", "Time")
    h, whole = dp.grow(3, MILLION, seed=1), growth(MILLION)
    assert h.tree.n == MILLION
    for place, k, limit in ("100 from the end", MILLION - 100, 0.1), ("halfway", MILLION // 2, 1):
        time = seconds(lambda k=k: edited(h, k).tree)
        row(f"an edit of 10⁶ steps, {place}", time, "the whole growth", whole)
        target(f"an edit {place} ÷ `grow`", time / whole, limit)
        kept = allocated(partial(edited, h, k))[0]
        target(f"an edit {place} without its tree, MB", kept / 1e6, 1)
    one, twenty = (min(branches(count) for _ in range(3)) for count in (1, 20))
    row("twenty short branches of 500,000 steps", twenty, "one of them", one)
    target("twenty branches ÷ one", twenty / one, 3)
    ways = {"append": dp.History.append, "extend(1)": lambda h, _: h.extend(1, seed=1)}
    for name, add in ways.items():
        *timed, weighed = (chain_of(add) for _ in range(6))
        ours = min(seconds(attrgetter("tree"), h, repeats=1) for h in timed)
        theirs = seconds(replay, weighed.steps, repeats=5)
        row(f"`.tree` after 30,000 times `{name}`", ours, "`replay` of those steps", theirs)
        target(f"`.tree` after a chain of `{name}` ÷ `replay`", ours / theirs, 5)
        peak = allocated(lambda h=weighed: h.tree)[1]
        target(
            "its peak memory ÷ `replay`'s",
            peak / allocated(partial(replay, h.steps[:30_000]))[1],
            5,
        )


def futures():
    table("10⁴ steps from a tree of size 10⁵", "Time", "110,000 steps from the lone root")
    first = dp.sample(3, 10**5, seed=1)
    for rule, name, ask, limit in [
        ("marckert", "tree", attrgetter("tree"), 0.3),
        ("marckert", "heights()", dp.Growth.heights, 0.3),
        ("shuffled", "tree", attrgetter("tree"), 1.5),
    ]:
        ours, whole = (
            seconds(lambda g=grow, ask=ask: ask(g(seed=1)), repeats=9)
            for grow in (
                partial(dp.grow, 3, 10**4, rule=rule, initial=first),
                partial(dp.grow, 3, 110_000, rule=rule),
            )
        )
        row(work := f'`.{name}`, `"{rule}"`', ours, whole)
        target(f"a future's {work} ÷ the whole growth's", ours / whole, limit)


def folds():
    table("Sackin's index at d = 3, n = 10⁶", "A step of `folds`", "A whole `fold`")

    def leaf():
        return 1, 0

    def sackin(a, b, c):
        leaves = a[0] + b[0] + c[0]
        return leaves, leaves + a[1] + b[1] + c[1]

    for rule in ("shuffled", "marckert"):
        g = dp.grow(3, MILLION + 2000, seed=1, rule=rule)
        whole, values = seconds(g.tree.fold, leaf, sackin), g.folds(leaf, sackin, start=MILLION)
        next(values)
        row(f'`"{rule}"`', step := seconds(deque, values, 0, repeats=1) / 2000, whole)
        target(f'300 steps of `folds` ÷ a `fold`, "{rule}"', 300 * step / whole, 1)


def depths():
    table("One node's depth along a growth", "Time", "In its place", "Time")
    for rule in ("marckert", "shuffled"):
        ours, theirs = (
            seconds(lambda ask=ask, rule=rule: ask(dp.grow(3, MILLION, seed=1, rule=rule)))
            for ask in (lambda g: g.depths(0, 0), dp.Growth.heights)
        )
        row(f'10⁶ steps, `"{rule}"`', ours, "`heights()`", theirs)
        target(f'`depths` ÷ `heights`, "{rule}"', ours / theirs, 1.5)
    h, start, position = dp.grow(3, 105_000, seed=1), 100_000, 150_000

    def by_words():
        places = h.follow(position, start)
        return [len(tree.word(place)) for tree, place in zip(h[start:], places, strict=True)]

    theirs, ours = seconds(by_words, repeats=1), seconds(h.depths, position, start)
    row("5,000 steps from the size 10⁵", ours, "`follow` and `word`", theirs)
    target("30 times `depths` ÷ a loop over `follow` and `word`", 30 * ours / theirs, 1)


GOING_ON = """
{}
start, g = time.time(), dp.grow(3, 0, rule="{}")
for _ in range(1000):
    g = g.extend(1)
    g.tree
print(time.time() - start)
"""


def going_on():
    table("1,000 times `g = g.extend(1); g.tree`", "First in a process", "Warm")
    warming = "for r in 'marckert', 'shuffled', 'nested': dp.grow(3, 30_000, rule=r).tree"
    times = {}
    for rule in ("marckert", "shuffled", "haas-stephenson", "nested"):
        scripts = (GOING_ON.format(before, rule) for before in ("", warming))
        times[rule] = [min(fresh_process(script) for _ in range(3)) for script in scripts]
        row(f'`"{rule}"`', *times[rule])
    slowest = np.max(list(times.values()), axis=0) / times["marckert"]
    target('the slowest rule ÷ "marckert", first in a process', slowest[0], 5)
    target('the slowest rule ÷ "marckert", warm', slowest[1], 5)
    legs = "g = dp.grow(3, 0, rule='nested')\nfor _ in range(10_000): g = g.extend(1)\ng.tree"
    one = peak_gigabytes("dp.grow(3, 10_000, rule='nested').tree")
    target('"nested", the memory of 10,000 legs ÷ of one', peak_gigabytes(legs) / one, 1.5)


def terms():
    table("One term", "Time", "A tree and its `fold`", "The table method")
    one, two = (lambda a: a), (lambda a, b: a)
    description = [0, 1], {1: [one, one], 2: [two, two]}
    for n, count in (15, 3000), (1000, 100), (MILLION, 1):
        ours = (
            each(lambda _, n=n, c=count: deque(dp.sample_terms(*description, n, c), 0), 1) / count
        )
        folds = (
            each(lambda _, n=n, c=count: [t.fold(int, two) for t in dp.samples(2, n, c)], 1) / count
        )
        theirs = ""
        if n < MILLION:
            ways = rivals.expression_table(n)
            assert ways[1][n] == dp.count_terms(*description, n)
            time = each(lambda _, n=n, ways=ways: rivals.expression_by_table(ways, n), count)
            megabytes = allocated(partial(rivals.expression_table, n))[0] / 1e6
            theirs = f"{span(time)}, after a table of {megabytes:.3g} MB"
        row(f"n = {n:,}", ours, folds, theirs)
        target(f"a term ÷ a tree and its `fold`, n = {n:,}", ours / folds, 2)
    small, large = (
        allocated(partial(dp.sample_term, *description, n))[1] / n for n in (10**5, MILLION)
    )
    target("a term's peak bytes an operator, 10⁶ ÷ 10⁵", large / small, 1.2)


def weighted_terms():
    table("One weighted term", "Time", "A recursive generator")
    minus, sine, plus, times = (f.format for f in ("-{}", "sin({})", "({} + {})", "({} * {})"))
    leaves = {"x": 3, "y": 1, range(-9, 10): 2}
    nodes = {1: {minus: 1, sine: 1}, 2: {plus: 5, times: 3}}
    recursive = rivals.recursive_generator(leaves, nodes)
    ours = each(lambda _: deque(dp.sample_terms(leaves, nodes, 15, 5000), 0), 1) / 5000
    theirs = each(lambda _: recursive(15), 5000)
    row("n = 15, as text", ours, theirs)
    target("a weighted term ÷ a recursive generator, n = 15", ours / theirs, 0.6)
    nodes = {1: {abs: 1}, 2: {max: 4}}
    small, large = (partial(dp.sample_term, [0, 1], nodes, n) for n in (10**5, MILLION))
    row("n = 1,000,000, as a number", seconds(large), "")
    target("a weighted term, 10⁶ ÷ 10⁵", seconds(large) / seconds(small), 15)
    target("its peak bytes, 10⁶ ÷ 10⁵", allocated(large)[1] / allocated(small)[1], 12)
    peak = allocated(lambda: deque(dp.sample_terms([0, 1], nodes, 15, 50_000), 0))[1]
    target("a block of weighted terms, MB", peak / 1e6, 4)


def bounded_heights():
    def drawing(strategy):
        test = given(strategy)(lambda _: None)
        return seconds(seed(1)(settings(max_examples=100, deadline=None, database=None)(test)))

    terms = partial(strategies.terms, ["x"], {1: "-{}".format, 2: "({} + {})".format})
    for name, make in ("trees", partial(strategies.trees, 2)), ("terms", terms):
        for n, height in (30, 6), (1000, 11):
            free, bounded = (
                drawing(make(min_size=n, max_size=n, max_height=bound)) for bound in (None, height)
            )
            target(f"`{name}` of size {n:,}, with `max_height` ÷ without", bounded / free, 2)


def catalan_families():
    table("A map, at d = 2, n = 10⁶", "There", "There and back")
    tree = dp.sample(2, MILLION, seed=1)
    row("`tree.fold`, to compare", fold := seconds(tree.fold, int, lambda a, b: a), "")
    for to in families.dyck_path, families.plane_tree, families.partition, families.dissection:
        there, both = seconds(to, tree), seconds(to >> to.inverse, tree)
        row(f"`{to.name}`", there, both)
        target(f"`{to.name}` ÷ `fold`", there / fold, 2.5)
        target(f"`{to.name}`, there and back ÷ `fold`", both / fold, 5)


def comparing():
    numbers = np.arange(MILLION)
    one, two = (
        seconds(laws.assert_inverse, lambda a, k=k: a * k, lambda b: b, numbers, repeats=5)
        for k in (1, 1.0)
    )
    target("comparing arrays of two kinds ÷ of one", two / one, 10)


COMB = "dp.Tree.from_code('1' * 10_000 + '0' * 10_001)"
MIXED_CALLS = [
    "dp.grow(2, 10_000, seed=1, rule='nested').tree",
    "dp.grow(1, 200_000, seed=1, rule='nested').tree",
    f"dp.grow(2, 2000, seed=1, rule='nested', initial={COMB}).tree",
    f"dp.history_of({COMB}, seed=1, rule='remy').extend(5000, seed=1).heights()",
    f"dp.grow(2, 5000, seed=1, rule='haas-stephenson', initial={COMB}).heights()",
    "dp.grow(3, 8000, seed=1).births()",
    "dp.grow(3, 10**5, seed=1).heights()",
    "dp.grow(1000, 200, seed=1).tree",
    "dp.grow(3, 300_000, seed=1, rule='shuffled').births()",
    "dp.history_of(dp.sample(2, 15_000, seed=1), seed=1, rule='third')",
    "dp.shape(dp.sample(2, 900_000, seed=1))",
    "dp.interop.to_contour(dp.sample(5000, 390, seed=1))",
]
OTHER_WORK = [
    "list(dp.grow(2, 300, seed=2, rule='nested')), dp.grow(3, 1500, seed=2).heights()",
    "list(dp.grow(2, 3000, seed=2, rule='nested')), dp.grow(3, 50_000, seed=2).tree",
]


def first_calls():
    """Each call in a fresh process, after small work and after large, against its second time."""

    def timed(call, before):
        return fresh_process(f"{before}\nstart = time.time(); {call}; print(time.time() - start)")

    table("A call", "Warm", "First in a process", "After small work", "After large work")
    loading = "dp.internal.jit.switch.is_on = True"
    load = min(timed("dp.grow(3, 20).tree", loading) for _ in range(3))
    for call in MIXED_CALLS:
        timed(call, loading)  # which fills numba's cache
        warm = timed(call, f"{loading}; {call}")
        times = [timed(call, before) for before in ("", *OTHER_WORK)]
        row(f"`{call.replace(COMB, 'comb')}`", warm, *times)
        name = f"`{call.replace(COMB, 'comb')}`, at worst ÷ (2 warm + 3 loads)"
        target(name, max(times) / (2 * warm + 3 * load), 1)
    row("a load of numba", load, "", "", "")


def text_and_pictures():
    table("With a tree of size 10⁶", "Time", "In its place", "Time")
    h = dp.grow(3, MILLION, seed=1)
    tree, births, newick = h.tree, h.births(), dp.dumps(h.tree, "newick")
    row("`shape`", seconds(dp.shape, tree), "", "")
    script = "t = dp.sample(3, 10**6); start = time.time(); dp.shape(t); print(time.time() - start)"
    row("the same, a process's first call", fresh_process(script), "", "")
    row("`to_depths`", depths := seconds(interop.to_depths, tree, repeats=7), "", "")
    for convert in (interop.to_sizes, interop.to_lukasiewicz, interop.to_contour):
        row(f"`{convert.__name__}`", time := seconds(convert, tree, repeats=7), "", "")
        target(f"`{convert.__name__}` ÷ `to_depths`", time / depths, 3)
    row("`loads`, `code`", seconds(dp.loads, tree.code), "", "")
    row("`dumps`, `newick`", seconds(dp.dumps, tree, "newick", repeats=1), "", "")
    ours, theirs = (
        seconds(read, newick, repeats=1) for read in (dp.loads, rivals.biopython_newick)
    )
    row("`loads`, `newick`", ours, "Biopython's `Phylo.read`", theirs)
    for format in ("code", "newick"):
        texts = [dp.dumps(small, format) for small in dp.samples(3, 20, 5000, seed=1)]
        row(
            f"`loads`, `{format}`, of 5,000 trees of size 20",
            seconds(lambda t=texts: list(map(dp.loads, t))),
            "",
            "",
        )
    for name, look, limit in ("profile", {}, 1), ("branches, by age", {"colors": births}, 3):
        size = len(pictures.to_svg(tree, **look)) / 1e6
        row(f"`to_svg`, {name}, {size:.2g} MB", seconds(pictures.to_svg, tree, **look), "", "")
        target(f"`to_svg`, {name}, MB", size, limit)
    with tempfile.TemporaryDirectory() as folder:
        film = Path(folder, "growth.gif")
        time = seconds(pictures.save, dp.grow(3, 10**5, seed=1), film, repeats=1)
        row(f"a `.gif` of 10⁵ steps, {film.stat().st_size / 1e6:.1f} MB", time, "", "")
        target("a `.gif` of 10⁵ steps, s", time, 60)
        target("a `.gif` of 10⁵ steps, MB", film.stat().st_size / 1e6, 10)
    target("a pickle, bytes a node", len(pickle.dumps(tree)) / len(tree), 0.2)
    paths = [dp.grow(1, n, seed=1) for n in (1200, 4800)]
    short, long = (seconds(pictures.to_html, h, start=h.n - 59, repeats=1) for h in paths)
    target("the player on a path, 4,800 nodes ÷ 1,200", long / short, 6)


if __name__ == "__main__":
    sections = sampling, growing, on_links, lopsided, persistence, histories, futures
    sections += editing, folds, depths, going_on
    sections += terms, weighted_terms, bounded_heights, catalan_families, comparing
    sections += first_calls, text_and_pictures
    versions = f"numpy {np.__version__}, numba {numba.__version__}"
    print(f"Python {platform.python_version()}, {versions}, {os.cpu_count()} cores")
    dp.shape(dp.grow(3, 2 * MILLION).tree)  # load what is compiled
    for section in sections:
        if section.__name__ in (sys.argv[1:] or [section.__name__]):
            section()
    print_targets()
