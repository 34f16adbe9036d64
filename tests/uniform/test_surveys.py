from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from operator import attrgetter, methodcaller

import pytest

import dary_fp as dp
from dary_fp import maps
from tests.helpers import executed, long, needed, notebook_of, refused


@pytest.fixture(
    scope="module",
    params=[
        "none",
        "threads",
        long("1 process"),
        long("2 processes"),
        long("dask"),
        long("client"),
    ],
)
def executor(request):
    if request.param == "none":
        yield None
    elif request.param == "threads":
        with ThreadPoolExecutor(3) as pool:
            yield pool
    elif request.param in ("dask", "client"):
        local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
        dask = needed("distributed")
        with dask.LocalCluster(n_workers=2, **local) as cluster, dask.Client(cluster) as client:
            yield client if request.param == "client" else client.get_executor()
    else:
        with ProcessPoolExecutor(int(request.param[0]), get_context("spawn")) as pool:
            yield pool


@pytest.mark.parametrize("count", [0, 1, 300])
def test_a_survey_has_the_values_of_samples(executor, count):
    expected = [tree.code for tree in dp.samples(3, 12, count, seed=4)]
    assert dp.survey(attrgetter("code"), 3, 12, count, seed=4, executor=executor) == expected


@pytest.mark.parametrize("rule", ["third", maps.remy >> maps.third.inverse >> maps.enlarge])
def test_each_history_of_a_survey_comes_again_from_its_seed(executor, rule):
    found = dp.survey_histories(
        attrgetter("seed", "tree"), 2, 9, 20, seed=4, rule=rule, executor=executor
    )
    assert (
        found == dp.survey_histories(attrgetter("seed", "tree"), 2, 9, 30, seed=4, rule=rule)[:20]
    )
    assert all(dp.grow(2, 9, seed=seed, rule=rule).tree == tree for seed, tree in found)
    assert len({seed for seed, _ in found}) == 20


@pytest.mark.parametrize("rule", ["marckert", "nested"])
def test_futures_of_a_tree_come_back_whole(executor, rule):
    first = dp.sample(3, 40, seed=1)
    longer = methodcaller("extend", 3, seed=2)
    found = dp.survey_histories(
        longer, 3, 9, 4, seed=1, rule=rule, initial=first, executor=executor
    )
    expected = dp.survey_histories(longer, 3, 9, 4, seed=1, rule=rule, initial=first)
    assert [(g, g[0], g.tree) for g in found] == [(g, first, g.tree) for g in expected]


def test_a_statistics_exception_reaches_the_caller(executor):
    with refused("position 99"):
        dp.survey(methodcaller("word", 99), 3, 5, 4, seed=1, executor=executor)


def test_the_same_survey_can_be_made_again_and_again(executor):
    for _ in range(40):
        assert dp.survey(len, 2, 3, 4, seed=1, executor=executor) == [7] * 4


@pytest.mark.long
def test_dask_takes_a_function_from_a_notebook(tmp_path):
    needed("distributed")
    cell = """
import dary_fp as dp
from distributed import Client

def height(tree):
    return tree.height

with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
    found = dp.survey(height, 3, 50, 9, seed=1, executor=client)
found == dp.survey(height, 3, 50, 9, seed=1)
"""
    [done] = executed(notebook_of([cell]), tmp_path).cells
    assert done.outputs[-1].data["text/plain"] == "True"


def test_workers_get_seeds_in_batches_and_no_trees():
    sent = []

    class Spy(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            sent.append(arguments[1:])
            return super().submit(function, *arguments)

    with Spy(1) as spy:
        assert dp.survey(len, 2, 3, 1000, executor=spy) == [7] * 1000
    assert len(sent) <= 256
    assert {type(part) for nth, indices in sent for part in (*nth.args, indices)} == {int, range}


def test_bad_input_is_named():
    with refused("'height'"):
        dp.survey("height", 2, 3, 4)
    with refused("count", "-4"):
        dp.samples(2, 3, -4)
    with refused("Executor"):
        dp.survey(len, 2, 3, 4, executor=2)
    with refused("instance"):
        dp.survey(len, 2, 3, 4, executor=ThreadPoolExecutor)
