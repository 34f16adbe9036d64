"""`dary-fp extend` goes on with a saved growth."""

import errno
import re
import shlex
import sys
from pathlib import Path

import pytest

import dary_fp as dp
from dary_fp.cli import main
from tests.helpers import MINE


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return main(shlex.split(line))


@pytest.mark.parametrize("rule", ["marckert", "third", "shuffled", "haas-stephenson", "nested"])
def test_with_its_own_seed_a_growth_goes_on_as_if_it_had_not_stopped(rule, capsys):
    assert run(f"grow -d 2 -n 50 --seed 7 --rule {rule} --save whole -o whole.code") == 0
    assert run(f"grow -d 2 -n 20 --seed 7 --rule {rule} --save half -o half.code") == 0
    assert run("extend half -n 30 --seed 7 --save half --format code") == 0
    assert Path("half").read_bytes() == Path("whole").read_bytes()
    assert capsys.readouterr() == (Path("whole.code").read_text(), "")


def test_without_a_seed_it_branches_and_says_with_which(capsys):
    dp.save(g := dp.grow(3, 9, seed=1, rule=MINE), "run.gz")
    assert run("extend run.gz -n 5 --rule tests.helpers:MINE --save more -o last.svg") == 0
    seed = int(capsys.readouterr().err.removeprefix("seed: "))
    assert dp.load("more", rule=MINE) == g.extend(5, seed=seed)
    assert dp.load("run.gz", rule=MINE) == g and "<svg" in Path("last.svg").read_text()


@pytest.mark.parametrize("seed", ["", "--seed 9"])
@pytest.mark.parametrize("rule", ["marckert", "nested"])
def test_no_steps_leave_the_file_and_its_seed_as_they_were(rule, seed, capsys):
    dp.save(dp.grow(2, 9, seed=7, rule=rule), "run")
    before = Path("run").read_bytes()
    assert run(f"extend run -n 0 {seed} --save run") == 0
    assert (Path("run").read_bytes(), capsys.readouterr().err) == (before, "")


def seeds_advised(growth, capsys, monkeypatch, options=""):
    dp.save(growth, "run")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert run(f"extend run -n 5 {options}") == 0
    return re.findall(r"--seed (\d+) goes on", capsys.readouterr().err)


@pytest.mark.parametrize("n", [0, 20])
@pytest.mark.parametrize("rule", ["marckert", "nested"])
def test_a_terminal_is_told_the_seed_that_resumes(rule, n, capsys, monkeypatch):
    g = dp.grow(2, n, seed=7, rule=rule)
    assert seeds_advised(g, capsys, monkeypatch, "--seed 8") == []
    [seed] = seeds_advised(g, capsys, monkeypatch)
    assert run(f"extend run -n 5 --seed {seed} --save run") == 0
    assert dp.load("run") == dp.grow(2, n + 5, seed=7, rule=rule)


def test_a_plain_growth_resumes_with_the_seed_of_its_last_leg(capsys, monkeypatch):
    first = dp.grow(3, 30, seed=7, rule="shuffled")
    [seed] = seeds_advised(first.extend(5, seed=8), capsys, monkeypatch)
    assert run(f"extend run -n 5 --seed {seed} --save run") == 0
    assert dp.load("run") == first.extend(10, seed=8)


def test_a_seed_that_did_not_take_the_last_step_is_never_advised(capsys, monkeypatch):
    h, plain = (dp.grow(3, 30, seed=7, rule=rule) for rule in ("marckert", "shuffled"))
    assert seeds_advised(plain.extend(5, seed=8).rewind(20), capsys, monkeypatch) == ["7"]
    for other in h.extend(5, seed=8).rewind(20), dp.history_of(h.tree, seed=7), dp.replay(3, []):
        assert seeds_advised(other, capsys, monkeypatch) == []


def test_output_that_cannot_be_written_leaves_the_file_as_it_was(capsys, monkeypatch):
    """A short text waits in the buffer, so a full disk shows only when that is flushed."""

    def flush():
        monkeypatch.delattr(sys.stdout, "flush")
        raise OSError(errno.ENOSPC, "No space left on device")

    dp.save(g := dp.grow(2, 9, seed=1), "run")
    monkeypatch.setattr(sys.stdout, "flush", flush)
    assert run("extend run -n 5 --seed 1 --save run") == 2
    assert "No space left" in capsys.readouterr().err and dp.load("run") == g


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-n -1", "n must be 0 or more"),
        ("-n 200000", "past the limit"),
        ("-n 5 -o run", "one would replace the other"),
        ("-n 5 --rule remy", "has the rule 'nested'"),
        ("-n 3000 --labels words -o words.svg", "label"),
    ],
)
def test_a_failure_leaves_the_file_as_it_was(options, cause, capsys):
    dp.save(dp.grow(2, 9, seed=1, rule="nested"), "run")
    before = Path("run").read_bytes()
    assert run(f"extend run --seed 1 --save run {options}") == 2
    assert cause in capsys.readouterr().err
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


def test_a_growth_given_as_a_first_tree_points_to_extend_and_the_advice_works(capsys):
    dp.save(dp.grow(2, 9, seed=1), "my run")
    assert run("grow --initial 'my run' -n 5") == 2
    advice = capsys.readouterr().err.split("to dary-fp ")[1]
    assert run(advice.replace("-n N --seed S", "-n 5 --seed 1 --format code")) == 0
    assert capsys.readouterr().out.strip() == dp.grow(2, 14, seed=1).tree.code
