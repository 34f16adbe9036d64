import json
import sys
from decimal import Decimal

import pytest

import dary_fp as dp
from dary_fp.cli import main
from dary_fp.internal.files import decode


def test_grow_saves_what_replay_and_explain_read(run, tmp_path):
    h = dp.grow(2, 20, seed=7, rule="third")
    grown = run("grow -d 2 -n 20 --seed 7 --rule third --save run.gz --format code")
    assert grown == (h.tree.code + "\n", "")
    assert run("replay run.gz --format code") == grown
    assert run("replay run.gz --at 5 --format code").out == h[5].code + "\n"
    assert "The third bijection, n = 4" in run("explain run.gz --step 3").out
    run("explain run.gz --step 3 -o step.svg")
    assert (tmp_path / "step.svg").read_text() == h.explain(3)._repr_svg_()
    run("play run.gz --start 2 --stop 4 -o run.html")
    assert "<title>run.gz</title>" in (tmp_path / "run.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("rule", ["marckert", "shuffled", "nested"])
def test_any_growth_starts_from_a_file_and_is_read_back(rule, run, tmp_path):
    g = dp.grow(2, 20, seed=7, rule=rule, initial=dp.Tree.from_code("11000"))
    options = f"-n 20 --seed 7 --rule {rule} --initial - --index 1 --save run --format code"
    assert run(f"grow {options}", "(a,b);\n((a,b),c);").out == g.tree.code + "\n"
    assert run("replay run --at 5 --format code").out == g[5].code + "\n"
    assert [line.split()[1] for line in run("stats run --every 10").out.splitlines()] == [
        "n=2",
        "n=12",
        "n=22",
    ]
    run("draw run --color age --title T -o age.svg")
    drawn = dp.pictures.to_svg(g.tree, colors=g.births(), title="T")
    assert (tmp_path / "age.svg").read_text(encoding="utf-8") == drawn
    for line in ("explain run --step 1", "play run"):
        is_plain = rule != "marckert"
        assert ("no bijection" in run(line, status=2 * is_plain).err) == is_plain


def test_a_drawn_seed_goes_to_stderr_and_repeats_the_run(run):
    for command in ("grow", "sample"):
        out, err = run(f"{command} -d 3 -n 30 --format code")
        assert run(f"{command} -d 3 -n 30 --format code --seed {err.split()[-1]}").out == out


def test_the_default_format_draws_only_small_trees(run):
    assert run("grow -d 2 -n 1 --seed 1").out == "d=2 n=1 nodes=3 height=1\n ●\n┌┴┐\n○ ○\n"
    assert run("sample -d 1 -n 1000 --seed 1").out == "d=1 n=1000 nodes=1001 height=1000\n"


def test_sample_pipes_into_stats_and_convert(run):
    trees = list(dp.samples(3, 100, 5, seed=1))
    newick = run("sample -d 3 -n 100 --count 5 --seed 1 --format newick").out
    stats = map(json.loads, run("stats - --json", newick).out.splitlines())
    assert [(s["n"], s["sackin"]) for s in stats] == [(100, dp.shape(t).sackin) for t in trees]
    assert run("convert - --format code", newick).out.split() == [tree.code for tree in trees]
    assert run("convert - --from dyck --format code", "(())").out == "11000\n"


def test_history_ends_in_the_tree_picked(run, tmp_path):
    run("history - --index 1 --save h.jsonl --seed 1", "100\n1011000\n")
    assert run("replay - --format code", (tmp_path / "h.jsonl").read_text()).out == "1011000\n"


def test_count_prints_every_digit(run):
    digits = run("count -d 2 -n 10000").out.strip()
    assert digits.isdigit()
    assert int(Decimal(digits)) == dp.count(2, 10_000)


def test_list_is_in_rank_order(run):
    assert run("list -d 3 -n 2 --format code").out.split() == ["1001000", "1010000", "1100000"]
    assert run("list -d 2 -n 600 --first 1 --format dyck").out == "()" * 600 + "\n"


def test_verify_says_what_it_checked_and_exits_1_on_a_failure(run):
    lines = run("verify -d 3 -n 2").out.splitlines()
    assert [line[:2] for line in lines] == ["ok"] * 7
    assert "Enlarge is a bijection, and its inverse undoes it (285 cases)" in lines[4]
    assert "5/63, not 1/12" in run("verify -d 3 -n 3 --rule haas-stephenson", status=1).out


def test_output_is_left_as_it_was_when_a_later_tree_is_bad(run, tmp_path):
    (tmp_path / "out").write_text("precious")
    run("convert - --format newick -o out", "100\n1100\n", status=2)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out", "precious")]


@pytest.mark.parametrize("line", ["grow -d 3 -n 9 --seed 1 -o {}", "list -o {} -d 2 -n 3"])
@pytest.mark.parametrize(("name", "format"), [("t.NWK", "newick"), ("t.dyck.gz", "dyck")])
def test_the_suffix_of_the_output_names_a_format(run, tmp_path, line, name, format):
    assert run(line.format(name)) == ("", "")
    assert decode((tmp_path / name).read_bytes()) == run(line.format(f"- --format {format}")).out
    run(line.format(f"{name} --format code"))
    assert set(decode((tmp_path / name).read_bytes())) == set("01\n")


def test_a_summary_in_a_file_is_not_passed_off_as_the_tree(run):
    assert "t.txt holds a summary" in run("sample -d 3 -n 9 --seed 1 -o t.txt").err


@pytest.mark.parametrize(
    "line",
    [
        "replay h -o h",
        "play -o ./h h",
        "explain h --step 0 -o h",
        "history t.txt --save t.txt",
        "stats t.txt -o t.txt",
        "draw t.txt -o t.txt",
    ],
)
def test_no_result_replaces_its_source(run, tmp_path, line):
    run("grow -d 2 -n 3 --save h --format code -o t.txt")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "both name" in run(line, status=2).err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_convert_rewrites_a_file_in_place(run, tmp_path):
    (tmp_path / "t").write_text("100\n10100\n")
    run("convert t --format dyck -o t")
    assert (tmp_path / "t").read_text() == "()\n()()\n"


@pytest.mark.parametrize("stream", ["stdin", "stdout"])
def test_a_closed_stream_is_named(stream, monkeypatch, capsys):
    monkeypatch.setattr(sys, stream, None)
    assert main(["stats", "-"] if stream == "stdin" else ["count", "-d2", "-n5"]) == 2
    assert f"{stream} is closed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("grow -d 3", "-n"),
        ("grow -d 3 -n x", "'x'"),
        ("grow -d 3 -n -1", "-1"),
        ("grow -d 3 -n 5 --rule remy", "d=2"),
        ("grow -d 3 -n 99999999999", "2,000,000,000"),
        ("grow -d 3 -n 5 --format xml", "newick"),
        ("grow -d 3 -n 5 --save absent/h.jsonl", "absent"),
        ("grow -d 3 -n 5 --save x -o ./x", "both name"),
        ("sample -d 3 -n 5 -o .", "folder"),
        ("sample -d 3 -n 5 -o absent/", "folder"),
        ("sample -d 3 -n 5 -o tree.svg.gz", ".svg, .png or .pdf"),
        ("sample -d 3 -n 5 --count 1001 -o all.svg", "1,000 trees"),
        ("list -d 2 -n 9 -o all.svg", "1,000 trees"),
        ("play - -o run.gif", "web page"),
        ("play - -o run.MP4", "web page"),
        ("stats - --at 0", "--at needs a history"),
        ("stats - --every 2", "--every needs a history"),
        ("stats - --every 0", "1 or more"),
        ("draw - --color age -o t.svg", "--color age needs a history"),
        ("draw - --layout branches", "need a picture"),
        ("convert -", "--format"),
        ("replay absent.jsonl", "absent.jsonl: No such file"),
        ("replay -", "stdin: line 1: not a history"),
        ("stats .", "."),
        ("stats - -d 3", "stdin: line 1"),
        ("draw - --color depth -o t.svg", "holds 2 trees: pick one with --index"),
        ("draw - --index 0 -o tree.gif", ".svg"),
        ("list -d 3 -n 30", "1,000,000"),
        ("verify -d 3 -n 9", "1,000,000"),
        ("prune", "prune"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(run, line, cause):
    out, err = run(line, "100\n100\n", status=2)
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


@pytest.mark.parametrize("line", ["", "--help", "grow -h", "--version"])
def test_help_is_no_error(run, line):
    assert "dary-fp" in run(line).out


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("gr", "plain,grow"),
        ("grow --format new", "plain,newick"),
        ("grow -o absent/x --rule th", "plain,third"),
        ("stats tr", "file,tr"),
    ],
)
def test_a_shell_can_complete_the_command(run, monkeypatch, typed, offered):
    monkeypatch.setenv("_DARY_FP_COMPLETE", "bash_complete")
    monkeypatch.setenv("COMP_WORDS", f"dary-fp {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert run("").out.split() == [offered]


def test_convert_in_place_keeps_an_original_that_holds_more_than_shapes(run, tmp_path):
    (tmp_path / "t.orig").write_text("precious")
    (tmp_path / "t").write_text("(oak:1,elm:2);\n(a,b,c")
    run("convert t --format code -o t", status=2)
    assert len(list(tmp_path.iterdir())) == 2
    (tmp_path / "t").write_text("(oak:1,elm:2);")
    assert "kept as t.orig2" in run("convert t --format code -o ./t").err
    assert run("convert t --format newick -o other").err == ""
    assert run("convert t --format dyck -o t").err == ""
    files = {path.name: path.read_text() for path in tmp_path.glob("t*")}
    assert files == {"t": "()\n", "t.orig": "precious", "t.orig2": "(oak:1,elm:2);"}


def test_resolve_and_a_warning_reach_the_command(run):
    assert "--resolve" in run("stats -", "((a,b),c,d);", status=2).err
    assert run("convert - --resolve --format code", "((a,b),c,d);").out == "1100100\n"
    out, err = run("convert - --format code", "#NEXUS begin trees; tree t = (a,b);")
    assert (out, err.count("\n")) == ("100\n", 1)
    assert err.startswith("dary-fp: warning: line 1, column 8")
