"""What the player says, and what its errors advise, is true."""

import json
import re

import pytest

import dary_fp as dp
from dary_fp import maps, pictures
from tests.helpers import FLIP, GROWTHS, MINE, refused

H = dp.grow(3, 8, seed=7)
TUTORIAL = dp.Tree.from_code("1001000")


def told(history):
    """For each frame: its title, what is said on reaching it, and on coming back to it."""
    data = json.loads(re.search(r'application/json">(.*?)</script>', pictures.to_html(history))[1])
    texts = [*data["texts"], None]
    return [(f["title"], texts[f["done"]], texts[f.get("undone", -1)]) for f in data["frames"]]


def one_step(tree, step, rule="marckert"):
    return told(dp.replay(tree.d, [step], rule=rule, initial=tree))


def test_the_tutorials_step_is_told_with_the_tutorials_numbers():
    tree, marked, cut, rotated, rooted, grown = one_step(TUTORIAL, dp.Step([3], [0], 1))
    assert "2 internal nodes (filled) and 5 leaves" in tree[1]
    assert re.search(
        "2 marks among the 6 edges and 2 buds.* 1 edge .*bud 0.*the letter 1", marked[1]
    )
    assert re.search("off as piece 2.*rest of the tree is piece 1.*bud 0 becomes piece 0", cut[1])
    assert "until piece 1 is on the left" in rotated[1]
    assert "3 pieces" in rooted[1] and "3 internal nodes (filled) and 7 leaves" in grown[1]
    assert "2 marked leaves" in rooted[2] and "they hold 1, 0 and 1 marked leaves" in rotated[2]
    assert "in place 1, counting from 0, so the letter was 1" in cut[2]
    assert re.search("no marked leaf replaces the marked leaf.*stood for bud 0", marked[2])


def test_several_pieces_are_told_to_go_back_in_turn():
    _, marked, cut, *_ = one_step(TUTORIAL, dp.Step([3, 5], [], 1))
    assert cut[1] == (
        "The parts below the marked edges come off as pieces 1 and 2, and a new marked leaf "
        "(ringed) takes the place of each. The rest of the tree is piece 0."
    )
    assert marked[2] == (
        "The pieces join up again, from the left: each replaces the leftmost marked leaf so far, "
        "and the edges there (barred) were the marked ones."
    )


def test_no_piece_is_called_by_a_number_over_the_marked_tree_which_shows_none():
    for step in dp.all_steps(4, 1):
        _, (_, marking, undoing_cut), *_ = one_step(dp.Tree.from_code("10000"), step)
        assert not re.search(r"[Pp]ieces? \d", marking + undoing_cut)


def test_a_path_has_no_marks_to_forget():
    assert not re.search("[Ff]org[eo]t", str(told(dp.grow(1, 2, seed=1))))
    assert "forgotten" in str(told(H.rewind(1)))


def test_a_heading_has_no_stray_capital():
    assert "Reduce: undo the third bijection" in pictures.to_html(dp.grow(2, 1, rule="third"))


def test_the_page_is_ascii_whatever_its_title():
    page = pictures.to_html(H.rewind(1), title="Rémy → 🌳")
    assert page.isascii() and "<title>R&#233;my &#8594; &#127795;</title>" in page
    assert "&#" not in page[page.rindex("<script>") :]


def test_the_first_step_says_that_nothing_is_cut():
    _, marked, cut, *_ = told(H.rewind(1))
    assert "no edge to mark" in marked[1]
    assert re.search("nothing is cut.* piece 2; buds 0 and 1 become pieces 0 and 1", cut[1])


@pytest.mark.parametrize(("d", "rule"), [*GROWTHS, (12, "marckert")])
def test_each_built_in_stage_has_one_or_two_sentences_each_way(d, rule):
    said = [text for _, *texts in told(dp.grow(d, 6, seed=2, rule=rule)) for text in texts][:-1]
    assert {len(re.findall(r"\.(?: |$)", text)) for text in said} <= {1, 2}
    assert max(map(len, said)) < 300


@pytest.mark.parametrize(("letter", "side"), [(0, "left"), (1, "right")])
def test_the_binary_rules_have_their_own_words(letter, side):
    tree, step = dp.Tree.from_code("1011000"), dp.Step([3], [], letter)
    remy, third = (one_step(tree, step, rule) for rule in ("remy", "third"))
    assert "goes into the marked edge" in remy[2][1] and "comes off" in third[2][1]
    for _, (_, marking, undone), (_, done, _), _ in remy, third:
        assert f"on the {side}" in done and f"on the {side}, so the letter was {letter}" in undone
        assert "piece" not in marking + done + undone


def test_a_users_stage_is_only_said_to_be_applied_or_undone():
    _, _, cut, rotated, flip, *_ = one_step(TUTORIAL, dp.Step([3], [0], 1), MINE)
    assert flip[:2] == ("flip", "The stage “flip” is applied.")
    assert rotated[2] == "The stage “flip” is undone."
    assert cut[1] and "they hold 1, 0 and 1" in flip[2]
    whole = dp.Bijection(maps.enlarge, maps.reduce, name="mine")
    assert "piece" not in str(one_step(TUTORIAL, dp.Step([3], [0], 1), whole))


def test_a_stage_after_a_users_own_is_told_as_it_stands():
    def swap(pair):
        return FLIP(pair[0]), pair[1]

    hidden = dp.Bijection(lambda pair: [swap(pair)], lambda box: swap(box[0]), name="hide")
    rule = maps.cut >> hidden >> hidden.inverse >> maps.rotate >> maps.add_root
    titles, done, _ = zip(*one_step(TUTORIAL, dp.Step([3], [0], 2), rule), strict=True)
    assert (titles[3], done[3]) == ("hide.inverse", "The stage “hide.inverse” is applied.")
    assert "until piece 2" in done[4]


@pytest.mark.parametrize(
    ("history", "options", "seed"),
    [
        (H, {}, ", seed 7"),
        (H.extend(2, seed=7), {"start": 5}, ", seed 7"),
        (H.extend(2, seed=9), {}, ""),
        (H.extend(2, seed=9), {"start": 8}, ""),
        (dp.grow(3, 2, seed=7, initial=TUTORIAL), {}, ""),
        (dp.history_of(H.tree, seed=7), {}, ""),
    ],
)
def test_a_seed_is_named_only_if_it_grows_what_is_shown(history, options, seed):
    assert f">d = 3, rule marckert{seed}<" in pictures.to_html(history, **options)


@pytest.fixture
def small_limits(monkeypatch):
    for name, limit in {"MAX_STEPS": 6, "MAX_PLAYED_NODES": 70, "MAX_TOTAL_NODES": 200}.items():
        monkeypatch.setattr(f"dary_fp.pictures.writers.player_limits.{name}", limit)


def refusal(history, **options):
    with pytest.raises(dp.DaryError) as caught:
        pictures.to_html(history, **options)
    return str(caught.value)


@pytest.mark.parametrize(("n", "start"), [(20, 0), (20, 14), (40, 0), (40, 22), (25, 21)])
def test_a_refusal_names_the_longest_range_that_fits(small_limits, n, start):
    h = dp.grow(3, n, seed=1)
    found = re.search(
        r"start=(\d+), stop=(\d+) fits \(--start \1 --stop \2\)", refusal(h, start=start)
    )
    assert int(found[1]) == start < (stop := int(found[2]))
    assert f"Tree, n = {stop}" in pictures.to_html(h, start=start, stop=stop)
    assert "past the player's limit" in refusal(h, start=start, stop=stop + 1)


def test_the_limits_are_named_and_so_is_a_way_past_them():
    h = dp.grow(3, 5000, seed=1)
    assert re.search("limit of 200.*stop=200 fits.*past tree 1666", refusal(h))
    assert re.search("320,000.*stop=922 fits", refusal(h.rewind(1000), start=800))
    assert re.search(r"5,000\. No range.*h\.explain\(4999\).*\.gif", refusal(h, start=4999))
    assert "h.explain(4999)" in refusal(h, start=5000)
    assert "explain" not in refusal(dp.replay(3, [], initial=dp.sample(3, 2000, seed=1)))
    assert "start 9" in refusal(h, start=9, stop=3)


def test_the_near_misses_name_what_works(tmp_path):
    with refused("pictures.to_html(h)", "dary-fp play"):
        pictures.save(H, tmp_path / "p.html")
    with refused("start=", "stop="):
        pictures.to_html(H[3:6])
    for draw in pictures.to_svg, pictures.to_text, lambda step: pictures.to_svg([step]):
        with refused("h.explain(k)"):
            draw(H.steps[3])
    assert "Marked tree, n = 3" in pictures.to_svg(H.explain(3))
    assert "Marked tree, n = 3" in pictures.to_html(H, start=3, stop=5)
