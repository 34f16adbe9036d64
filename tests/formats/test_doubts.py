"""A valid text is read as its standard says. Where it may mean something else, we warn once."""

import warnings
from contextlib import suppress
from random import Random
from traceback import format_exception_only

import dendropy
import numpy as np
import pytest

import dary_fp as dp
from dary_fp import families
from dary_fp.formats import source
from dary_fp.formats.recognition import READERS
from tests.helpers import refused

PATHS = {
    "10": "(elm)|(CD4+T1);|(Homo sapiens);|(n1)|('a b')|(a b)|(ab)c",
    "110": "((oak)elm)ash|((ab)c);|((a b) c)|((xx)x);|((a*b)*c)|((10)9)8;|(()1)2",
    "1110": "(((0 1 )2 )3 );|(((a b)c)d);",
}


def heard(read, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return read(*arguments, **options), [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("text", "format", "code", "other"),
    [
        *((t, "newick", code, "need commas") for code in PATHS for t in PATHS[code].split("|")),
        ("(a:0,5,b:0,25);", "newick", "10000", "decimal commas"),
        ("(a{1,2},b{1,2});", "newick", "10000", "part of a label"),
        ("(1, 0, 1, 0, 0)", "newick", "100000", "the format 'code'"),
        ("(2,0,0)", "newick", "1000", "the format 'code'"),
        ("(0,)", "newick", "100", "the format 'code'"),
        ("(1, 1, 0, 0)", "newick", "10000", "name 'dyck'"),
        ("(U, U, D, D)", "newick", "10000", "name 'dyck'"),
        ("(3, 0, 1, 0, 0)", "newick", "100000", "families.PlaneTree"),
        ("11" + " 0" * 11, "code", "1100000000000", "numbers of children"),
    ],
)
def test_a_doubt_warns_once_unless_the_format_or_d_is_given(text, format, code, other):
    tree, (warning,) = heard(dp.loads, text)
    assert tree.code == code and other in warning
    assert heard(dp.loads, text, format) == heard(dp.loads, text, d=tree.d) == (tree, [])


@pytest.mark.parametrize(
    "text", ["(oak);", "((a));", "(());", "((a:1):2e-3);", "(1,0,0);", "(1, 1, 1)", "(a,0,0)"]
)
def test_what_has_no_other_reading_is_read_in_silence(text):
    assert heard(dp.loads, text)[1] == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("d", [1, 2, 3, 10, 11, 12])
@pytest.mark.parametrize("format", READERS)
def test_what_we_write_never_warns(format, d):
    for tree in (dp.sample(d, n, seed=seed) for n in range(6) for seed in range(4)):
        text = dp.dumps(tree, format)
        assert dp.loads(text, format, d=d) == tree
        with warnings.catch_warnings(record=True) as caught, suppress(dp.DaryError):
            warnings.simplefilter("always")
            assert dp.loads(text) == tree  # a few short texts need their format or their d
        assert caught == []


@pytest.mark.parametrize(
    ("text", "format", "code"),
    [("(1, 0, 1, 0, 0)", "code", "10100"), ("(0,)", "code", "0"), ("(1,1,0,0)", "dyck", "11000")],
)
def test_a_tuple_is_read_as_a_list_is_once_its_format_is_named(text, format, code):
    assert dp.loads(text, format, d=2).code == code


@pytest.mark.parametrize("d", [2, 3, 4])
@pytest.mark.parametrize("n", [2, 3, 4])
def test_a_path_or_degrees_in_a_tuple_warn_as_a_code_does_and_the_advice_works(d, n):
    warning = heard(dp.loads, "(1, 0, 0)")[1]
    for tree in dp.all_trees(d, n):
        digits = str(tuple(map(int, tree.code[:-1])))
        letters = digits.replace("1", "U").replace("0", "D")
        degrees = families.plane_tree(tree).degrees
        for text in (digits, letters, letters.lower(), str(degrees)):
            star = dp.Tree.from_code("1" + "0" * len(text.split(",")))
            assert heard(dp.loads, text) == (star, warning)
            assert heard(dp.loads, text + ";") == (star, [])
        for text in (digits, letters, letters.lower()):
            assert heard(dp.loads, text, "dyck", d=d) == (tree, [])
        assert families.plane_tree.inverse(families.PlaneTree(degrees, d)) == tree


@pytest.mark.parametrize(
    "text",
    [
        *["(1, 2, 3)", "(x,x,x)", "(0, 1, 2)", "(2, 1, 0)", "(2, 0, 0, 0)"],  # no whole tree
        *["(0, 0, 1, 1)", "(U, D, D, U)", "(U, U, D)", "(U, U)", "(U, 1, D, 0)"],  # no path
        *["(U, D)", "(U, D, D)"],  # the same tree either way
        *["(1, 1, 0, 0)root", "(1, 1[x], 0, 0)", "(3 0, 1 0, 0)", "(1, 1, 0, -1)"],
        *["('U', 'U', 'D', 'D');", "(1, 1, -1, -1);", "(1, -1, -1, 1)", "('U', 'U', 'D', 'E')"],
        *["4 1\n(1, 1, 0, 0)", "tree t = (U, U, D, D)"],
    ],
)
def test_a_tuple_that_spells_no_other_tree_or_is_plainly_newick_is_read_in_silence(text):
    tree, said = heard(dp.loads, text)
    assert (tree.n, tree.d, said) == (1, text.count(",") + 1, [])


@pytest.mark.parametrize(
    "remark",
    [
        " /* first */\n",
        " /* it's\n(x,y); */ ",
        " // a; b\n",
        " [c]\ntree t =\n",
        " the best (so far)\n\nnext:\n",
        " / best; see text\n",
        " best;\n",
        " // best (so far); it's in Yang (1998, table 1)\n",
        "\n\nfirst; best; 'tis so\nsecond;\n",
    ],
)
@pytest.mark.parametrize("header", ["3 2", "2"])
@pytest.mark.parametrize("d", [None, 2])
def test_a_remark_may_follow_any_tree_under_a_header(remark, header, d, tmp_path):
    (tmp_path / "f").write_text(f"{header}\n((a,b),c);{remark}(a,(b,c));")
    trees, said = heard(lambda: [tree.code for tree in dp.read_trees(tmp_path / "f", d=d)])
    assert (trees, said) == (["11000", "10100"], [])


@pytest.mark.filterwarnings("error")
def test_a_warning_that_is_made_an_error_names_its_file_once_and_no_private_path(tmp_path):
    (tmp_path / "oaks").write_text("((a b) c);")
    with pytest.raises(dp.Doubt) as caught:
        list(dp.read_trees(tmp_path / "oaks"))
    assert str(caught.value).count("oaks") == 1
    assert format_exception_only(caught.value)[0].startswith("dary_fp.Doubt: ")


@pytest.mark.parametrize("line", ["# my run", "```json"])
def test_what_stands_before_a_history_is_quoted(line, tmp_path):
    dp.save(dp.grow(2, 3), path := tmp_path / "f")
    path.write_text(f"{line}\n{path.read_text()}")
    with refused("line 1: not a history file", repr(line)):
        dp.load(path)


def test_decimal_commas_are_named_when_resolving():
    tree, (warning,) = heard(dp.loads, "((a,b)0,95,(c,d)0,87);", resolve=True)
    assert len(tree.leaves) == 6 and "decimal commas" in warning


def test_a_file_of_many_doubts_gives_one_warning_at_the_callers_line(tmp_path):
    (tmp_path / "f").write_text("(a,b);\n" + "((a b) c);\n" * 3)
    with pytest.warns(UserWarning, match=r"line 2, column 1.*f\)$") as caught:
        assert len(list(dp.read_trees(tmp_path / "f"))) == 4
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_a_doubt_is_its_own_kind_of_error():
    for text in ("(())", "(elm)", "10" + " 0" * 10):
        with pytest.raises(dp.Doubt):
            dp.loads(text)


def test_a_bracketing_fails_the_check_of_another_arity():
    with refused("need commas"):
        dp.loads("((a b) c);", d=2)


@pytest.mark.parametrize("d", [None, 2])
@pytest.mark.parametrize("gap", ["", "\n", "\nanother\n", "\n[&R] ", "\n// end\n3 1\n"])
def test_trees_past_the_count_of_a_header_are_left_with_a_warning(gap, d):
    tree, (warning,) = heard(dp.loads, f"3 1\n((a,b),c);{gap}(a,(b,c));", d=d)
    assert tree.code == "11000" and "left unread" in warning


@pytest.mark.parametrize("name", ["[&R] Mus musculus", "<t0>", "end", "{a}", "begin x", "//a", ""])
def test_a_lone_root_may_have_any_name(name):
    assert heard(dp.loads, f"{name};", d=2) == (dp.Tree.leaf(2), [])


@pytest.mark.parametrize("line", ["100", "1 0 0", "(())", "UUDD"])
def test_leading_blank_lines_are_not_read_again_for_each_tree(line, tmp_path, monkeypatch):
    class Counting:
        calls = 0

        def match(self, text, pattern=source._OPENING):
            self.calls += 1
            return pattern.match(text)

    monkeypatch.setattr(source, "_OPENING", spy := Counting())
    (tmp_path / "f").write_text("\n" * 50 + f"{line}\n" * 50)
    assert len(list(dp.read_trees(tmp_path / "f", d=2))) == 50
    assert 0 < spy.calls < 10


COMMENTS = ["[x]", "\n[  .   .]\n", "\n[[],[]]\n", "[&a={1,2}]", "[it's\n(a,b);]", "\n[ 10  20]\n"]
PLAIN = ["%d", "%d", "t%d", "t%d#1", "CD4+T%d", "<t%d>", "end%d"]
QUOTED = ["'clone #1 %d'", "'#H%d'", "'it''s (%d, x);'", "'a{%d,2}'", "'%d:0,5'", "'[%d'"]


def awkward_newick(tree, random, names):
    def after():
        length = random.choice(["", "", ":1", ":0", ":0.25", ":1e-05", " : 12"])
        return random.choice([""] * 6 + COMMENTS) + length

    def node(*children):
        support = random.choice(["", "", "95", "0.9", "#1", "1/80", "'#H1'"])
        return f"({','.join(children)}){support}{after()}"

    return tree.fold(lambda: next(names) + after(), node) + ";"


def awkward_nexus(tree, random):
    keys = [str(i + 1) for i in range(len(tree.leaves))]
    taxa = [random.choice(QUOTED) % i for i in range(len(keys))]
    rows = "".join(f"{taxon} 0{{01}}(01)-\n" for taxon in taxa)
    table = ",\n".join(map(" ".join, zip(keys, taxa, strict=True)))
    return (
        f"#NEXUS\n{random.choice(COMMENTS)}\nBEGIN DATA; DIMENSIONS NTAX={len(keys)} NCHAR=4;\n"
        f'FORMAT SYMBOLS="01" GAP=-;\nMATRIX{COMMENTS[-1]}{COMMENTS[1]}{rows};\nEND;\n'
        f"begin trees;\ntranslate {table};\n"
        f"tree * 't=1' = [&R] {awkward_newick(tree, random, iter(keys))}\nend;\n"
    )


@pytest.mark.parametrize("schema", ["newick", "nexus"])
@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_valid_text_with_awkward_content_has_dendropys_shape(schema, d):
    for seed in range(60):
        random = Random(seed)
        tree = dp.sample(d, random.randint(1, 6), seed=seed)
        styles = random.choice([["%d"], PLAIN, PLAIN + QUOTED, ["a{%d", "%d}", "t%d"]])
        names = (random.choice(styles) % i for i in range(1, len(tree)))
        is_nexus = schema == "nexus"
        text = awkward_nexus(tree, random) if is_nexus else awkward_newick(tree, random, names)
        # Newick gives braces no meaning, but DendroPy takes them for NEXUS's punctuation.
        plain = text if is_nexus else text.translate(str.maketrans("{}", "<>"))
        theirs = dendropy.Tree.get(data=plain, schema=schema)
        shape = "".join("0" if node.is_leaf() else "1" for node in theirs)
        assert heard(dp.loads, text)[0].code == shape, text
        assert heard(dp.loads, text, d=d) == (tree, []), text


@pytest.mark.parametrize("d", [2, 3, 12])
@pytest.mark.parametrize("spelling", ["UD", "ud", "()", "10", "rises", "numpy's rises"])
def test_a_path_as_python_prints_it_warns_in_a_tuple_and_the_advice_works(spelling, d):
    tree, rises = dp.sample(d, 3, seed=1), (d - 1, -1)
    up, down = {"rises": rises, "numpy's rises": np.array(rises)}.get(spelling, spelling)
    steps = [up if symbol == "1" else down for symbol in tree.code[:-1]]
    flat, (warning,) = heard(dp.loads, str(tuple(steps)))
    assert (flat.n, flat.d) == (1, len(steps)) and "name 'dyck' and give d" in warning
    for text in str(tuple(steps)), str(steps), str(steps).replace("'", '"'):
        assert heard(dp.loads, text, "dyck", d=d) == (tree, [])
