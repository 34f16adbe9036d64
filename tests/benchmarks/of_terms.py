"""Random terms, uniform and weighted."""

from collections import deque
from functools import partial

import rivals
from measuring import (
    allocated,
    each,
    row,
    seconds,
    span,
    table,
    target,
)
from units import MILLION

import dary_fp as dp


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
