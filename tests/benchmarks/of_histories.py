"""Histories: looking back, saving, editing and branching."""

import random
import tempfile
from collections import deque
from functools import partial
from operator import attrgetter
from pathlib import Path

import numpy as np
from measuring import (
    allocated,
    peak_gigabytes,
    row,
    seconds,
    table,
    target,
)
from units import MILLION, growth, python_remy, replay

import dary_fp as dp
from dary_fp.growth.histories.steps import Steps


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
