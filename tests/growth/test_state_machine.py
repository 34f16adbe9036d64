from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, initialize, invariant, rule
from pyrsistent import pset

import dary_fp as dp
from dary_fp import reference
from tests.helpers import seeds

ENLARGE = {
    "marckert": reference.enlarge,
    "remy": reference.remy_enlarge,
    "third": reference.third_enlarge,
}
GROWTHS = [(1, "marckert"), (2, "marckert"), (3, "marckert"), (2, "remy"), (2, "third")]


def continued(model, h, steps):
    """A plain list of reference trees, with one more for each step."""
    model = list(model)
    for step in steps:
        words = sorted(model[-1])
        edges = pset(words[position] for position in step.positions)
        marked = reference.EdgeMarked(h.d, model[-1], edges, step.buds)
        model.append(ENLARGE[h.rule](marked, step.letter).tree)
    return model


class Histories(RuleBasedStateMachine):
    pairs = Bundle("pairs")

    def __init__(self):
        super().__init__()
        self.earlier = []

    def keep(self, h, model):
        self.earlier.append((h, model, list(h.steps)))
        return h, model

    @initialize(target=pairs, growth=st.sampled_from(GROWTHS), size=st.integers(0, 4), seed=seeds)
    def start(self, growth, size, seed):
        first = dp.sample(growth[0], size, seed=seed)
        return self.keep(dp.replay(first.d, [], rule=growth[1], initial=first), [first.to_pset()])

    @rule(target=pairs, pair=pairs, seed=seeds)
    def append(self, pair, seed):
        h, model = pair
        step = dp.random_step(h.tree, seed=seed)
        return self.keep(h.append(step), continued(model, h, [step]))

    @rule(target=pairs, pair=pairs, data=st.data())
    def rewind(self, pair, data):
        h, model = pair
        k = data.draw(st.integers(0, h.n))
        return self.keep(h.rewind(k), model[: k + 1])

    @rule(target=pairs, pair=pairs, count=st.integers(0, 4), seed=seeds)
    def branch(self, pair, count, seed):
        h, model = pair
        longer = h.extend(count, seed=seed)
        return self.keep(longer, continued(model, h, longer.steps[h.n :]))

    @rule(target=pairs, pair=pairs, name=st.sampled_from(["h.jsonl", "h.jsonl.gz"]))
    def save_and_load(self, pair, name):
        h, model = pair
        with TemporaryDirectory() as folder:
            dp.save(h, Path(folder, name))
            loaded = dp.load(Path(folder, name))
        assert (loaded, loaded.seed) == (h, h.seed)
        return self.keep(loaded, model)

    @invariant()
    def every_earlier_value_is_unchanged(self):
        for h, model, steps in self.earlier:
            assert (list(h), h.steps) == (model, steps)
            assert (h[h.n // 2], h.tree) == (model[h.n // 2], model[-1])


class PlainGrowths(RuleBasedStateMachine):
    """The model is the seed of each step. Growths with the same seeds must be the same."""

    pairs = Bundle("pairs")

    def keep(self, g, model):
        fresh = dp.grow(g.d, 0, seed=0, rule=g.rule, initial=self.first)
        for seed in model:
            fresh = fresh.extend(1, seed=seed)
        assert not model or (g, hash(g)) == (fresh, hash(fresh))
        self.earlier.append((g, list(fresh)))
        return g, model

    @initialize(
        target=pairs,
        name=st.sampled_from(["shuffled", "haas-stephenson", "nested"]),
        first=st.builds(dp.sample, st.integers(1, 3), st.integers(0, 4), seed=seeds),
    )
    def start(self, name, first):
        self.first, self.earlier = first, []
        return self.keep(dp.grow(first.d, 2, seed=1, rule=name, initial=first), [1, 1])

    @rule(target=pairs, pair=pairs, data=st.data())
    def rewind(self, pair, data):
        g, model = pair
        k = data.draw(st.integers(0, g.n))
        assert g.rewind(k)[:] == g[: k + 1]
        return self.keep(g.rewind(k), model[:k])

    @rule(target=pairs, pair=pairs, count=st.integers(0, 3), seed=st.integers(0, 2))
    def branch(self, pair, count, seed):
        g, model = pair
        longer = g.extend(count, seed=seed)
        assert longer[: len(g)] == g[:]
        return self.keep(longer, model + [seed] * count)

    @rule(target=pairs, pair=pairs)
    def save_and_load(self, pair):
        g, model = pair
        with TemporaryDirectory() as folder:
            dp.save(g, Path(folder, "g"))
            loaded = dp.load(Path(folder, "g"))
        assert (loaded, loaded.seed) == (g, g.seed)
        return self.keep(loaded, model)

    @invariant()
    def every_earlier_value_is_unchanged(self):
        for g, trees in self.earlier:
            assert (g[g.n // 2], g.tree) == (trees[g.n // 2], trees[-1])


TestHistories, TestPlainGrowths = Histories.TestCase, PlainGrowths.TestCase
TestPlainGrowths.settings = settings(max_examples=20, stateful_step_count=10)
TestHistories.settings = settings(max_examples=30, stateful_step_count=15)
