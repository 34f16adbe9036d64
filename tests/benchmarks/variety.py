"""Count how much of a grammar one run of 100 examples meets. It prints Markdown.

    python tests/benchmarks/variety.py

A term is a tuple of an operator's name and its operands. Each figure is a mean over 12 runs.
"""

from statistics import mean

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import strategies

SEEDS, EXAMPLES = range(12), 100
LEAVES = ["a", "b", "c"]


def grammar(counts):
    """For each arity, as many operators as `counts` says."""

    def operator(name):
        return lambda *operands: (name, *operands)

    return {d: [operator(f"{d}.{i}") for i in range(count)] for d, count in counts.items()}


NODES = grammar({1: 4, 2: 8, 3: 2})


def run(strategy, number):
    """The examples of one test, which is seeded with this number."""
    found = []

    @seed(number)
    @settings(
        max_examples=EXAMPLES,
        derandomize=False,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(strategy)
    def collect(value):
        found.append(value)

    collect()
    return found


def calls(terms):
    """The subterms of these terms that are not leaves."""
    found = [term for term in terms if isinstance(term, tuple)]
    for _, *operands in found:
        found += (operand for operand in operands if isinstance(operand, tuple))
    return found


def below(call):
    return [(place, x) for place, x in enumerate(call[1:]) if isinstance(x, tuple)]


def pairs(terms):
    """Each operator with a place among its operands, and the operator in that place."""
    return {(x[0], place, y[0]) for x in calls(terms) for place, y in below(x)}


def chains(terms):
    """Three operators, each under the last, with their places."""
    return {
        (x[0], i, y[0], j, z[0]) for x in calls(terms) for i, y in below(x) for j, z in below(y)
    }


def recursive(leaves, nodes):
    def extend(terms):
        return st.one_of(st.builds(f, *[terms] * d) for d in nodes for f in nodes[d])

    return st.recursive(st.sampled_from(leaves), extend)


def sampled(leaves, nodes, number):
    weights = {d: dict.fromkeys(functions, 1) for d, functions in nodes.items()}
    return list(dp.sample_terms(leaves, weights, range(31), EXAMPLES, seed=number))


GENERATORS = {
    "`st.recursive`": lambda number: run(recursive(LEAVES, NODES), number),
    "`strategies.terms`": lambda number: run(strategies.terms(LEAVES, NODES), number),
    "`sample_terms`": lambda number: sampled(LEAVES, NODES, number),
}

if __name__ == "__main__":
    print("| Generator | Pairs met | Chains met |\n|---|---|---|")
    for name, generate in GENERATORS.items():
        runs = list(map(generate, SEEDS))
        met = (mean(len(count(terms)) for terms in runs) for count in (pairs, chains))
        print(f"| {name} | {' | '.join(f'{count:,.0f}' for count in met)} |")
