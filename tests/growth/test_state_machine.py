"""A growth is a value: whatever was asked of it or of its relatives, it answers as a new one would.

The machine takes up every rule in the table, and one of a user's own.
"""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache, partial
from itertools import groupby, islice
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

import dary_fp as dp
from dary_fp.growth.rules.table import RULES, as_rule
from tests.helpers import MINE, compiling, is_interrupted, tiny_pieces

LARGEST = 40  # the size of any tree here
EVERY_RULE = pytest.mark.parametrize("growth_rule", [*RULES, pytest.param(MINE, id="own")])

# So that small cases cross every seam.
TINY = {
    "growth.engines.links._AT_ONCE": 9,
    "growth.engines.links._PASS": 11,
    "growth.histories.builder._FEWEST_STEPS": 4,
    "growth.histories.checkpoints._CLOSEST_MARKS": 12,
    "growth.histories.replayer._SHARED_MARKS": 9,
    "growth.histories.replayer._DETOUR_DIVISOR": 8,
    "growth.histories.runs._SHORT_RUN": 9,
    "growth.histories.slices._RUN": 6,
    "growth.histories.steps._BLOCK": 15,
    "growth.rules.nested._NUMBERS_AT_ONCE": LARGEST + 1,
    "internal.jit._CELLS_A_PLAIN_SLICE": 200,
}


@pytest.fixture(autouse=True)
def tiny_batches(monkeypatch):
    for name, value in TINY.items():
        monkeypatch.setattr(f"dary_fp.{name}", value)
    with tiny_pieces():
        yield
    tree_of.cache_clear()


class Recipe(NamedTuple):
    """All that a growth's answers may depend on."""

    rule: object
    d: int
    first_size: int
    past: tuple  # for each step, its seed, or the step itself if it was given

    def afresh(self):
        first = dp.sample(self.d, self.first_size, seed=1)
        growth = dp.grow(self.d, 0, seed=0, rule=self.rule, initial=first)
        for cause, run in groupby(self.past):
            if isinstance(cause, dp.Step):
                for step in run:
                    growth = growth.append(step)
            else:
                growth = growth.extend(len(list(run)), seed=cause)
        return growth

    def up_to(self, k):
        return self._replace(past=self.past[:k])

    def then(self, causes):
        return self._replace(past=(*self.past, *causes))

    def tree(self, k):
        return tree_of(self.up_to(k))


@cache
def tree_of(recipe):
    return recipe.afresh().tree


def node(*children):
    return children


class Desk:
    """What a user holds: some related growths with their recipes, and some open iterators.

    Each move makes its choices with the `random` that it is given, and checks what it gets.
    """

    def __init__(self, recipe):
        self.family = [(recipe.afresh(), recipe)]
        self.iterators = []  # each with an iterator over what it must give
        self.place = 0  # near which the next question is likely to be

    def member(self, random):
        """Mostly the newest, so that moves meet."""
        return random.choice(self.family) if random.random() < 0.3 else self.family[-1]

    def index(self, random, growth):
        """Mostly a little further than before, since a memo is at risk where it ends."""
        if random.random() < 0.04:
            return random.randrange(len(growth))
        self.place = min(growth.n, max(0, self.place + random.randrange(-1, 3)))
        return min(growth.n, self.place)  # which another thread may have moved

    def read_a_tree(self, random):
        growth, recipe = self.member(random)
        k = self.index(random, growth)
        assert growth[k] == recipe.tree(k)

    def read_an_array(self, random):
        growth, recipe = self.member(random)
        start, stop = sorted(self.index(random, growth) for _ in range(2))
        questions = [lambda g: g.heights()]
        if as_rule(recipe.rule, recipe.d).follows_nodes:
            questions += [lambda g: g.births(stop), lambda g: g.origins(start, stop)]
            position = random.randrange(len(recipe.tree(start)))
            questions.append(lambda g: g.depths(position, start, stop))
            if isinstance(growth, dp.History):
                questions.append(lambda g: g.follow(0, start, stop))
        ask = random.choice(questions)
        answer = ask(growth)
        assert answer.tolist() == ask(recipe.afresh()).tolist()
        answer[:] = -7  # the array is the caller's

    def read_some_futures(self, random):
        """They all go on from one tree that has been built, and take turns."""
        growth, recipe = self.member(random)
        k = min(self.index(random, growth), LARGEST - recipe.first_size - 3)
        present, recipe = growth.rewind(k).extend(1, seed=9), recipe.up_to(k).then([9])
        assert present.tree == tree_of(recipe)
        futures = [present] * 3
        for steps in (1, 2):
            for seed, future in enumerate(futures):
                futures[seed] = future.extend(1, seed=seed)
                assert futures[seed].tree == tree_of(recipe.then([seed] * steps))
        assert futures[0][-2] == tree_of(recipe.then([0]))

    def rewind(self, random):
        growth, recipe = self.member(random)
        k = self.index(random, growth)
        self.family.append((growth.rewind(k), recipe.up_to(k)))

    def extend(self, random):
        growth, recipe = self.member(random)
        count = min(random.choice([0, 1, 4, 12]), LARGEST - recipe.first_size - growth.n)
        seed = random.choice([growth.seed or 0, random.randrange(3)])
        if isinstance(growth, dp.History) and count == 1:
            step = dp.random_step(tree_of(recipe), seed=seed)
            self.family.append((growth.append(step), recipe.then([step])))
        else:
            self.family.append((growth.extend(count, seed=seed), recipe.then([seed] * count)))

    def edit(self, random):
        """Another step in one place, and after it the old ones."""
        growth, recipe = self.member(random)
        k = self.index(random, growth)
        if isinstance(growth, dp.History) and k < growth.n:
            step = dp.random_step(recipe.tree(k), seed=random.randrange(3))
            tail = growth.steps[k + 1 :]
            edited = growth.rewind(k).append(step).then(random.choice([tail, list(tail)]))
            self.family.append((edited, recipe.up_to(k).then([step, *tail])))

    def pickle_or_save(self, random):
        growth, recipe = self.member(random)
        if random.random() < 0.7:
            twin = pickle.loads(pickle.dumps(growth))
        else:
            with TemporaryDirectory() as folder:
                dp.save(growth, Path(folder, "run"))
                twin = dp.load(Path(folder, "run"), rule=recipe.rule)
        assert (twin, hash(twin), twin.seed) == (growth, hash(growth), growth.seed)
        assert not recipe.past or twin == recipe.afresh()
        self.family.append((twin, recipe))
        self.place = 0

    def open_a_slice(self, random):
        growth, recipe = self.member(random)
        part = slice(self.index(random, growth), None, random.choice([1, 1, -1, 2, -2]))
        self.advance(iter(growth[part]), map(recipe.tree, range(len(growth))[part]), 2)

    def open_folds(self, random):
        growth, recipe = self.member(random)
        start = max(0, self.index(random, growth) - random.randrange(2, 5))
        expected = (recipe.tree(k).fold(tuple, node) for k in range(start, len(growth)))
        self.advance(growth.folds(tuple, node, start), expected, 2)

    def advance(self, ours, expected, count):
        assert list(islice(ours, count)) == list(islice(expected, count))
        self.iterators.append((ours, expected))

    def advance_or_abandon_an_iterator(self, random):
        try:  # it is taken out, so that no other thread has it meanwhile
            ours, expected = self.iterators.pop(random.choice([-1, 0]))
        except IndexError:
            return
        if random.random() < 0.1:
            ours.close()
        else:
            self.advance(ours, expected, random.randrange(1, 6))


# Each move, and how often it comes. Those that take a growth to its end are rare.
MOVES = {
    Desk.read_a_tree: 14,
    Desk.read_an_array: 1,
    Desk.read_some_futures: 1,
    Desk.rewind: 1,
    Desk.extend: 2,
    Desk.edit: 1,
    Desk.pickle_or_save: 1,
    Desk.open_a_slice: 1,
    Desk.open_folds: 4,
    Desk.advance_or_abandon_an_iterator: 5,
}

# To draw from Hypothesis costs more than most moves do, so one number stands for several of them.
randoms = st.integers(0, 2**16).map(Random)


def arities_of(growth_rule):
    for d in (2, 3, 2, 3, 1):
        with suppress(dp.DaryError):
            as_rule(growth_rule, d)
            yield d


class Growths(RuleBasedStateMachine):
    def __init__(self, growth_rule):
        super().__init__()
        self.growth_rule, self.desk = growth_rule, None

    @initialize(random=randoms)
    def grow(self, random):
        d, first_size = random.choice(list(arities_of(self.growth_rule))), random.choice([0, 4])
        self.desk = Desk(Recipe(self.growth_rule, d, first_size, past=(1,) * 24))

    @rule(random=randoms)
    def make_some_moves(self, random):
        for move in random.choices(list(MOVES), list(MOVES.values()), k=6):
            move(self.desk, random)

    def teardown(self):
        if self.desk and sys.exception() is None:
            for growth, recipe in self.desk.family:
                assert growth.tree == tree_of(recipe)


class DisturbedGrowths(Growths):
    @rule(seeds=st.lists(randoms, min_size=4, max_size=4))
    def make_moves_in_threads(self, seeds):
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(self.make_some_moves, seeds))

    @rule(random=randoms)
    def press_ctrl_c(self, random):
        for _ in range(4):
            move = partial(random.choice(list(MOVES)), self.desk, random)
            is_interrupted(move, lines=int(3000 ** random.random()))


@EVERY_RULE
def test_every_answer_is_that_of_a_growth_made_afresh(growth_rule):
    is_plain = not isinstance(dp.grow(2, 0, rule=growth_rule), dp.History)  # and so quicker
    limits = settings(max_examples=20 if is_plain else 5, stateful_step_count=8)
    run_state_machine_as_test(partial(Growths, growth_rule), settings=limits)


@pytest.mark.long
@pytest.mark.parametrize("is_compiled", [False, True])
@EVERY_RULE
def test_neither_threads_nor_ctrl_c_change_an_answer(growth_rule, is_compiled, request):
    request.addfinalizer(partial(sys.setswitchinterval, sys.getswitchinterval()))
    sys.setswitchinterval(1e-5)
    limits = settings(max_examples=25, stateful_step_count=8)
    with compiling(is_compiled):
        run_state_machine_as_test(partial(DisturbedGrowths, growth_rule), settings=limits)
