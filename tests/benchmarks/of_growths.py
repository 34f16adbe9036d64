"""Growths under each rule, and what can be read along them."""

import tempfile
from collections import deque
from functools import partial
from operator import attrgetter

import numpy as np
import rivals
from measuring import (
    each,
    fresh_process,
    peak_gigabytes,
    row,
    seconds,
    table,
    target,
)
from units import MILLION, NUMBA_REMY, PYTHON_REMY, growth, python_remy

import dary_fp as dp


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
