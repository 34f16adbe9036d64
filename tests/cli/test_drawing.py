import json
import re
import sys
from pathlib import Path

import pytest

import dary_fp as dp
from dary_fp import interop, pictures
from tests.helpers import long

H = dp.grow(3, 25, seed=1)
G = dp.grow(3, 9, seed=1, rule="nested")
TREES = list(dp.all_trees(3, 3))


@pytest.mark.parametrize(
    ("line", "value", "look"),
    [
        ("grow -d 3 -n 25 --seed 1", H.tree, {}),
        ("replay h.gz --at 9", H[9], {}),
        ("sample -d 3 -n 9 --seed 1", dp.sample(3, 9, seed=1), {}),
        ("sample -d 3 -n 9 --seed 1 --count 2", list(dp.samples(3, 9, 2, seed=1)), {}),
        ("list -d 3 -n 3", TREES, {}),
        ("list -d 3 -n 3 --labels words", TREES, {"labels": "words"}),
        ("grow -d 3 -n 25 --seed 1 --labels positions", H.tree, {"labels": "positions"}),
        ("replay h.gz --at 9 --labels words", H[9], {"labels": "words"}),
        ("explain h.gz --step 3 --labels words", H.explain(3), {"labels": "words"}),
        ("sample -d 3 -n 9 --seed 1 --labels words", dp.sample(3, 9, seed=1), {"labels": "words"}),
        ("draw h.gz --at 2 --labels words", H[2], {"labels": "words"}),
        (
            "grow -d 3 -n 9 --seed 1 --rule nested --color age --title=",
            G.tree,
            {"colors": G.births()},
        ),
        ("draw all.code --layout branches", TREES, {"layout": "branches"}),
        ("draw h.gz --at 9 --color age --title=", H[9], {"colors": H.births(9)}),
        (
            "draw all.code --index 2 --color depth --title=",
            TREES[2],
            {"colors": interop.to_depths(TREES[2])},
        ),
    ],
)
def test_a_command_draws_what_the_library_does(run, tmp_path, line, value, look):
    run("list -d 3 -n 3 -o all.code")
    dp.save(H, "h.gz")
    run(f"{line} -o t.svg")
    assert (tmp_path / "t.svg").read_text(encoding="utf-8") == pictures.to_svg(value, **look)


def test_stats_and_draw_read_a_history(run, tmp_path):
    def rows(options):
        lines = run(f"stats - --json {options}", (tmp_path / "h").read_text()).out.splitlines()
        return [(row["n"], row["sackin"]) for row in map(json.loads, lines)]

    dp.save(H, "h")
    for options, sizes in [
        ("", [25]),
        ("--at 0", [0]),
        ("--every 10", [0, 10, 20]),
        ("--every 2 --at 4", [0, 2, 4]),
    ]:
        assert rows(options) == [(k, dp.shape(H[k]).sackin) for k in sizes]
    assert run("draw h --at 2").out == pictures.to_text(H[2]) + "\n"
    assert run("draw -", "100\n1000").out.count("tree ") == 2
    for line in ("draw h --index 0", "stats h --resolve", "stats h -d 2", "stats h --at 26"):
        run(line, status=2)


@pytest.mark.parametrize("suffix", [".tex", long(".gif")])
@pytest.mark.parametrize("line", ["grow -d 3 -n 2 --seed 1", "replay h --at 2", "draw h --at 2"])
def test_a_command_writes_tex_and_gif(run, tmp_path, line, suffix):
    dp.save(H, "h")
    run(f"{line} -o t{suffix}")
    pictures.save(H.rewind(2) if suffix == ".gif" else H[2], f"ours{suffix}")
    assert (tmp_path / f"t{suffix}").read_bytes() == (tmp_path / f"ours{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("grow -d 3 -n 9 --labels words", "need a picture"),
        ("grow -d 3 -n 9 --labels words --layout branches -o t.svg", "no room for labels"),
        ("grow -d 3 -n 9 --color depth -o t.gif", "by age"),
        ("sample -d 3 -n 9 -o t.gif", "animates a growth"),
        ("grow -d 3 -n 9 --initial - --save h", "d=3"),
        ("grow -d 2 -n 30000000 --layout tidy -o a.svg", "50,000"),
        ("grow -d 2 -n 30000000 --color age -o a.svg", "25,000,000"),
        ("grow -d 2 -n 9 --layout profile --color age --save h -o a.svg", "no colours"),
        ("grow -d 2 -n 30000000 --layout profile -o a.gif", "cannot be animated"),
        ("sample -d 2 -n 30000000 --labels words -o a.svg", "labels need"),
        ("grow -d 2 -n 9 --frame-seconds 1 -o a.svg", "for a .gif"),
        ("grow -d 2 -n 9 --frame-seconds 0 -o a.gif", "0.02"),
        ("grow -d 3 -n 9 --index 0", "after --initial"),
        ("grow -n 9", "Missing option '-d'"),
        ("grow -n 9 --initial t -o t", "both name t"),
        ("history - --rule nested --save h", "no bijection"),
        ("grow -d 3 -n 999999 --rule nested", "200,000"),
    ],
)
def test_what_cannot_be_done_is_refused_before_the_work(run, tmp_path, line, cause):
    (error,) = run(line, "100", status=2).err.splitlines()
    assert cause in error and list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("rule", ["shuffled", "nested"])
def test_the_command_grows_and_verifies_on_links(run, rule):
    code = dp.grow(3, 9, seed=1, rule=rule).tree.code
    assert run(f"grow -d 3 -n 9 --seed 1 --rule {rule} --format code").out == code + "\n"
    assert "ok    the law at n=3 is uniform" in run(f"verify -d 3 -n 3 --rule {rule}").out


def test_a_missing_matplotlib_is_asked_for_in_our_own_environment(run, monkeypatch):
    line = "sample -d 2 -n 3 --seed 1 -o tree.png"
    with monkeypatch.context() as patched:
        patched.setitem(sys.modules, "matplotlib", None)
        patched.delitem(sys.modules, "dary_fp.pictures.writers.plot", raising=False)
        assert "needs matplotlib, which must go into dary-fp's own" in run(line, status=2).err
    run(line)
    assert Path("tree.png").read_bytes().startswith(b"\x89PNG")


def test_a_page_is_refused_by_draw_with_the_command_that_writes_one(run):
    run("grow -d 3 -n 3 --seed 1 --save run.jsonl")
    assert "dary-fp play" in run("draw run.jsonl -o p.html", status=2).err
    assert run("play run.jsonl -o p.html").err == ""


def test_the_page_is_the_same_however_it_is_written(run):
    run("grow -d 3 -n 2 --seed 1 --save run.jsonl")
    run("play run.jsonl --title Rémy -o p.html")
    page = pictures.to_html(dp.load("run.jsonl"), title="Rémy")
    assert run("play run.jsonl --title Rémy").out == Path("p.html").read_text("ascii") == page


@pytest.mark.long
@pytest.mark.parametrize("output", ["", "-o x.gif"])
@pytest.mark.parametrize("rule", ["shuffled", "nested"])
def test_the_advice_for_a_growth_that_cannot_be_played_works(run, rule, output):
    run(f"grow -d 3 -n 2 --seed 1 --rule {rule} --save run.jsonl")
    advice = run(f"play run.jsonl {output}", status=2).err
    line, call = re.search(r"use dary-fp (.*), or (.*) in Python", advice).groups()
    run(line.replace("FILE", "run.jsonl"))
    film = Path("growth.gif").read_bytes()
    Path("growth.gif").unlink()
    eval(call, {"pictures": pictures, "g": dp.load("run.jsonl")})
    assert film.startswith(b"GIF") and Path("growth.gif").read_bytes() == film


@pytest.mark.long
@pytest.mark.parametrize("rule", ["", "--rule tests.helpers:MINE"])
def test_each_way_past_the_players_limits_works(run, rule, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    run(f"grow -d 100 -n 60 --seed 1 --save run.jsonl {rule}")
    advice = run(f"play run.jsonl --start 47 {rule}", status=2).err
    fitting, *others = re.findall(r"\((?:dary-fp )?((?:--|explain|draw).*?)\)", advice)
    assert "Tree, n = 49" in run(f"play run.jsonl {fitting} {rule}").out
    for line in others:
        run(line.replace("FILE", "run.jsonl").replace("MODULE:NAME", "tests.helpers:MINE"))
    assert Path("step.svg").stat().st_size and Path("growth.gif").stat().st_size
