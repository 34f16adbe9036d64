"""One tree: sampling it, one step on it, its maps, its text and its pictures."""

import pickle
import tempfile
from collections import deque
from concurrent.futures import ProcessPoolExecutor
from operator import attrgetter
from pathlib import Path

import numpy as np
import rivals
from measuring import (
    allocated,
    each,
    fresh_process,
    row,
    seconds,
    table,
    target,
)
from units import MILLION, python_remy

import dary_fp as dp
from dary_fp import families, interop, pictures, reference
from dary_fp.laws.verification import literal
from dary_fp.trees import rope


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


def catalan_families():
    table("A map, at d = 2, n = 10⁶", "There", "There and back")
    tree = dp.sample(2, MILLION, seed=1)
    row("`tree.fold`, to compare", fold := seconds(tree.fold, int, lambda a, b: a), "")
    for to in families.dyck_path, families.plane_tree, families.partition, families.dissection:
        there, both = seconds(to, tree), seconds(to >> to.inverse, tree)
        row(f"`{to.name}`", there, both)
        target(f"`{to.name}` ÷ `fold`", there / fold, 2.5)
        target(f"`{to.name}`, there and back ÷ `fold`", both / fold, 5)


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
