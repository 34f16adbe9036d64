"""Plant bugs, and see which strategies find and shrink them. It prints Markdown.

    python tests/benchmarks/bugs.py [STRATEGY ...]

Each cell is ten searches, of 200 examples with 300 internal nodes at most.
"""

import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from random import Random
from statistics import median

from hypothesis import Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

import dary_fp as dp
from dary_fp import strategies

SEEDS, MAX_SIZE, SECONDS = range(10), 300, 30
SETTINGS = settings(
    max_examples=200, database=None, deadline=None, phases=[Phase.generate, Phase.shrink]
)


def complete(d, height):
    return "1" + complete(d, height - 1) * d if height else "0"


def complete_height(tree):
    """The greatest height of a subtree whose leaves are all at one depth."""
    return max(h for h in range(9) if complete(tree.d, h) in tree.code)


def longest_run(tree, letters):
    """The most internal nodes on a path that takes these letters in turn."""

    def node(*below):
        runs = [1 + below[a][(i + 1) % len(letters)] for i, a in enumerate(letters)]
        return *runs, max(*runs, *(child[-1] for child in below))

    return tree.fold(lambda: (0,) * (len(letters) + 1), node)[-1]


def is_balanced(tree):
    """The two subtrees of each node differ in height by 1 at most, as in an AVL tree."""

    def height(left, right):
        return None if None in (left, right) or abs(left - right) > 1 else 1 + max(left, right)

    return tree.fold(lambda: 0, height) is not None


# For each bug: the arity, the least size that shows it, and its condition.
BUGS = {
    "the subtree `110010100`": (2, 4, lambda t: "110010100" in t.code),
    "height ≥ 100": (2, 100, lambda t: t.height >= 100),
    "a complete subtree of height 6": (2, 63, lambda t: complete_height(t) >= 6),
    "d = 3, a zigzag of 40": (3, 40, lambda t: longest_run(t, [0, 2]) >= 40),
    "d = 3, height ≥ 30 and width ≥ 27": (
        3,
        40,
        lambda t: (shape := dp.shape(t)).height >= 30 and shape.width >= 27,
    ),
}
# This one is in code that takes only balanced trees, so the strategy is filtered.
SPARSEST = 2, 7, lambda t: (t.height, t.n) == (4, 7)
FILTERED = {
    "filtered to balanced trees: height 4 with n = 7": {},
    "the same, with `max_height=4`": {"max_height": 4},
}


def from_codes(d, codes):
    return codes.map(partial(dp.Tree.from_code, d=d))


def join(*children):
    return "1" + "".join(children)


def recursive(d):
    warnings.filterwarnings("ignore", "Generating overly large repr")  # of this strategy itself

    def extend(children):
        return st.tuples(*[children] * d).map(lambda codes: join(*codes))

    return from_codes(d, st.recursive(st.just("0"), extend, max_leaves=(d - 1) * MAX_SIZE + 1))


def terms(d, **bound):
    return from_codes(d, strategies.terms(st.just("0"), {d: join}, max_size=MAX_SIZE, **bound))


STRATEGIES = {
    "trees": partial(strategies.trees, max_size=MAX_SIZE),
    "terms": terms,
    "st.recursive": recursive,
}


def search(name, bug, seed):
    """The size that the bug shrinks to, if it is found, and the time."""
    d, _, fails = BUGS.get(bug, SPARSEST)
    trees = STRATEGIES[name](d, **FILTERED.get(bug, {}))
    if bug in FILTERED:
        trees = trees.filter(is_balanced)
    start = time.perf_counter()
    try:
        size = find(trees, fails, settings=SETTINGS, random=Random(seed)).n
    except NoSuchExample:
        size = None
    return size, time.perf_counter() - start


def drawing(name):
    start = time.perf_counter()
    for seed in SEEDS:
        try:
            find(STRATEGIES[name](2), lambda _: False, settings=SETTINGS, random=Random(seed))
        except NoSuchExample:
            continue
    return (time.perf_counter() - start) / len(SEEDS) / SETTINGS.max_examples


def cell(pool, name, bug):
    if name == "st.recursive" and FILTERED.get(bug):
        return ""  # it has no bound on height
    _, least, _ = BUGS.get(bug, SPARSEST)
    results = pool.map(partial(search, name, bug), SEEDS)
    found = [(size, seconds) for size, seconds in results if size is not None]
    if not found:
        return "0"
    good = sum(size <= 2 * least and seconds < SECONDS for size, seconds in found)
    sizes, times = zip(*found, strict=True)
    return f"{len(found)}, {good}: n = {median(sizes):g} in {median(times):.1f} s"


if __name__ == "__main__":
    names = sys.argv[1:] or list(STRATEGIES)
    print(f"| Bug | Least n | {' | '.join(f'`{name}`' for name in names)} |")
    print("|---" * (len(names) + 2) + "|")
    with ProcessPoolExecutor() as pool:
        for bug in [*BUGS, *FILTERED]:
            _, least, _ = BUGS.get(bug, SPARSEST)
            cells = (cell(pool, name, bug) for name in names)
            print(f"| {bug} | {least} | {' | '.join(cells)} |", flush=True)
    print(f"| drawing one example | | {' | '.join(f'{drawing(n) * 1e3:.1f} ms' for n in names)} |")
