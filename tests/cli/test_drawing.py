import json

import pytest

import dary_fp as dp
from dary_fp import interop, pictures

H = dp.grow(3, 25, seed=1)
TREES = list(dp.all_trees(3, 3))


@pytest.mark.parametrize(
    ("line", "value", "look"),
    [
        ("grow -d 3 -n 25 --seed 1", H.tree, {}),
        ("replay h.gz --at 9", H[9], {}),
        ("sample -d 3 -n 9 --seed 1", dp.sample(3, 9, seed=1), {}),
        ("sample -d 3 -n 9 --seed 1 --count 2", list(dp.samples(3, 9, 2, seed=1)), {}),
        ("list -d 3 -n 3", TREES, {}),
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
