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

SEEDS, MAX_SIZE = range(10), 300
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
# This one lies in the leaves of a term, such as "((a+c)+b)", which a bare tree does not have.
IN_SUMS = {"a sum of a, b and c that holds b and c": (2, 1, lambda x: "b" in x and "c" in x)}
ROWS = IN_SUMS | BUGS | dict.fromkeys(FILTERED, SPARSEST)


def from_codes(d, codes):
    return codes.map(partial(dp.Tree.from_code, d=d))


def join(*children):
    return "1" + "".join(children)


def recursive(d, leaves, node):
    warnings.filterwarnings("ignore", "Generating overly large repr")  # of this strategy itself

    def extend(children):
        return st.tuples(*[children] * d).map(lambda below: node(*below))

    return st.recursive(leaves, extend, max_leaves=(d - 1) * MAX_SIZE + 1)


def terms(d, leaves, node, **bound):
    return strategies.terms(leaves, {d: node}, max_size=MAX_SIZE, **bound)


OF_TERMS = {"terms": terms, "st.recursive": recursive}


def trees(name, d, **bound):
    if name == "trees":
        return strategies.trees(d, max_size=MAX_SIZE, **bound)
    return from_codes(d, OF_TERMS[name](d, st.just("0"), join, **bound))


def search(name, bug, seed):
    """The size that the bug shrinks to, if it is found, and the time."""
    d, _, fails = ROWS[bug]
    if bug in IN_SUMS:
        strategy = OF_TERMS[name](d, st.sampled_from("abc"), "({}+{})".format)
    elif bug in FILTERED:
        strategy = trees(name, d, **FILTERED[bug]).filter(is_balanced)
    else:
        strategy = trees(name, d)
    start = time.perf_counter()
    try:
        found = find(strategy, fails, settings=SETTINGS, random=Random(seed))
        size = found.count("+") if bug in IN_SUMS else found.n
    except NoSuchExample:
        size = None
    return size, time.perf_counter() - start


def drawing(name):
    start = time.perf_counter()
    for seed in SEEDS:
        try:
            find(trees(name, 2), lambda _: False, settings=SETTINGS, random=Random(seed))
        except NoSuchExample:
            continue
    return (time.perf_counter() - start) / len(SEEDS) / SETTINGS.max_examples


def cell(pool, name, bug):
    if name == "st.recursive" and FILTERED.get(bug):
        return ""  # it has no bound on height
    if name == "trees" and bug in IN_SUMS:
        return ""
    results = pool.map(partial(search, name, bug), SEEDS)
    found = [(size, seconds) for size, seconds in results if size is not None]
    if not found:
        return "0"
    sizes, times = zip(*found, strict=True)
    return f"{len(found)}: n = {median(sizes):g} in {median(times):.2f} s"


if __name__ == "__main__":
    names = sys.argv[1:] or ["trees", *OF_TERMS]
    print(f"| Bug | Least n | {' | '.join(f'`{name}`' for name in names)} |")
    print("|---" * (len(names) + 2) + "|")
    with ProcessPoolExecutor() as pool:
        for bug, (_, least, _) in ROWS.items():
            cells = (cell(pool, name, bug) for name in names)
            print(f"| {bug} | {least} | {' | '.join(cells)} |", flush=True)
    print(f"| drawing one example | | {' | '.join(f'{drawing(n) * 1e3:.1f} ms' for n in names)} |")
