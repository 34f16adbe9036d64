import gzip
import io
import json
from contextlib import suppress

import dendropy
import pytest
from Bio import Phylo
from hypothesis import given, settings
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import Tree, strategies
from dary_fp.formats.recognition import READERS
from tests.helpers import ROOT, any_arity, comb, long, refused

TREE = Tree.from_code("1011000")
PUBLIC = ROOT.parent / "shared" / "newick"


@pytest.mark.parametrize("format", READERS)
@given(tree=any_arity(strategies.trees) | strategies.trees(12, max_size=4))
def test_every_format_round_trips(format, tree):
    text = dp.dumps(tree, format)
    back = dp.loads(text, format, d=tree.d)
    assert (back, back.d) == (tree, tree.d)
    if tree.n:
        assert dp.loads(text, format) == tree
    if tree.n and tree.d > 1 and (format, tree.d) != ("dyck", 2):
        assert dp.loads(text) == tree


@pytest.mark.parametrize("format", ["code", long("newick"), long("nested"), "dyck"])
@pytest.mark.parametrize("side", ["left", "right"])
def test_a_comb_200000_deep_round_trips(format, side):
    tree = comb(2, 200_000, side)
    assert dp.loads(dp.dumps(tree, format), d=2) == tree


def test_each_format_is_written_as_documented():
    assert json.loads(dp.dumps(TREE, "words")) == [list(word) for word in TREE]
    assert json.loads(dp.dumps(TREE, "nested")) == TREE.fold(list, lambda *c: list(c))
    assert dp.dumps(TREE, "newick") == "(n1,((n4,n5),n6));"
    assert dp.dumps(TREE, "dyck") == "()(())"
    assert dp.dumps(Tree.from_code("1001000"), "dyck") == "())())"
    lone_roots = {"code": "0", "words": "[[]]", "newick": "n0;", "nested": "[]", "dyck": "."}
    assert {format: dp.dumps(Tree.leaf(2), format) for format in lone_roots} == lone_roots
    edges = [line.strip() for line in dp.dumps(TREE, "dot").splitlines() if "->" in line]
    assert edges == ["0 -> 1;", "0 -> 2;", "2 -> 3;", "3 -> 4;", "3 -> 5;", "2 -> 6;"]


def test_too_many_words_are_refused_with_a_better_format():
    with refused("20,000,000", "newick"):
        dp.dumps(comb(2, 200_000), "words")


@pytest.mark.parametrize(
    "text",
    [
        "('oak (red); x',elm);",
        "('it''s',b);",
        "[&R](a[&x={1,2}],b:1[&&NHX:S=y]);",
        "(a:2.5E-7,b:-3)root:0;",
        "(,);",
        "(a,b)",
        "(a,b);;\n;",
        "(a,b) root:0\n[the end]\n",
        "('x:y':1,b:[&rate=2]0.5:90:0.3)\nroot:1;",
        "#NEXUS\nbegin trees; tree t=(a,b); end;",
        "#nexus [x;]\nBEGIN DATA; MATRIX a (01)-; END;\n"
        "Begin Trees; Translate 1 'a;(', 2 b; TREE * 't=1' [&l=-3] = [&R] (1,2); End;",
        "(\n  O'Brien,\n  d'Arcy smith\n) ;",
        '("a,b" : 1,c[a [nested, comment] isn\'t read]);',
        "('',''):0.0;[the end]",
        "{ε, 0, 1}",
        "{ 1,0,e }",
        " [ [1] ,\n[ ], [0]] ",
        "[ [ ] ,\r[]]",
        "1 0 0",
    ],
)
def test_each_of_these_is_the_binary_tree_with_two_leaves(text):
    assert dp.loads(text).code == "100"


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("utf-32"),
        lambda text: text.encode("utf-32-be"),
        lambda text: text.encode("utf-32-le"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: ("\n \n" + text.replace("\n", " \t\n\n  ")).encode(),
        lambda text: gzip.compress(text.encode("utf-16")),
    ],
)
def test_however_a_file_was_saved_it_gives_all_its_trees(format, save, tmp_path):
    trees = list(dp.all_trees(2, 3))
    (tmp_path / "f").write_bytes(save("".join(dp.dumps(t, format) + "\n" for t in trees)))
    assert list(dp.read_trees(tmp_path / "f")) == trees


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "(chêne,('érable (à sucre)',é));"),
        ("latin-1", "(café[pp=0.9,n=(3)],(b,c));"),
        ("mac-roman", "(café[&x={1,2}],(thé[l'été],[où, là]é));"),
        ("shift_jis", "(ソー,(ミミゾ,ケース));"),
        ("shift_jis", "(ゼ,(b[x,y],ゾ));"),
        ("gbk", "(乕,(b,乚));"),
    ],
)
def test_labels_may_be_in_any_code_page(encoding, text):
    assert dp.loads(text.encode(encoding)).code == "10100"


@pytest.mark.parametrize("encoding", ["cp1253", "gbk", "shift_jis", "big5", "euc-kr", "euc-jp"])
def test_epsilon_may_be_in_any_code_page(encoding):
    assert dp.loads("{ε, 0, 1}".encode(encoding)).code == "100"


def test_joined_nexus_files_give_the_trees_of_each(tmp_path):
    files = (f"#NEXUS\nbegin trees; tree t={tree}; end;\n" for tree in ("(a,b)", "(a,(b,c))"))
    (tmp_path / "f").write_bytes(b"".join(file.encode("utf-8-sig") for file in files))
    assert [tree.code for tree in dp.read_trees(tmp_path / "f")] == ["100", "10100"]


@pytest.mark.parametrize(
    ("text", "format", "cause"),
    [
        ("", None, "empty"),
        (" \n", "dyck", "empty"),
        ("[only a comment]", "newick", "no tree"),
        ("100\n100\n\n1000", None, "found 3 trees"),
        ("100\n\n1100", None, "line 3, column 1"),
        ("100\n 102", None, "line 2, column 4"),
        ("(a,\n(b,c", None, "line 2, column 1: unbalanced or truncated"),
        ("(a,b));", None, "column 6: unbalanced"),
        ("a,b;", None, "outside every bracket"),
        ("(a,b)(c,d);", None, "missing before"),
        ("(a,b);oops", None, "'oops'"),
        ("('a,b);", None, "column 2: unbalanced or truncated: this '"),
        ("(a[,b);", None, "comment is never closed"),
        ("((a,b),(c,d,e));", None, "column 8: this node has 3 children where others have 2"),
        ("((a,b),c,d);", None, "unrooted"),
        ("#NEXUS begin trees; tree t; end;", None, "tree NAME"),
        ("#NEXUS begin trees; tree t=(a,b); #NEXUS begin trees; end;", None, "no 'end;'"),
        ("#NEXUS begin trees; translate 1 a tree t=(1,2); tree u=(1,2); end;", None, "column 21"),
        ("#NEXUS begin trees; tree t=(a,b); end;\n(a,b);", None, "line 2, column 1"),
        ("#NEXUS begin trees; tree t=(a,b); end begin trees; tree u=(a,b);", None, "holds a tree"),
        ("(a:1 b:2);", None, "column 6: this node has a second length"),
        ("(a,b)\n10100\n", None, "line 2, column 1: expected a tree or a ';'"),
        ("#NEXUS begin taxa; end;", None, "no tree"),
        ("[[],[]", None, "never closed"),
        ("[[],]", None, "column 5: expected '['"),
        ("[[][]]", "nested", "expected ',' or ']'"),
        ("[[],[0],[1]", None, "truncated JSON"),
        ("[[],[0],[0]]", None, "(0,) is listed twice"),
        ("[[],[true]]", "words", "True"),
        ("{ε, 0, 1", None, "column 7"),
        ("{ε, 0, 2}", None, "sibling (1,)"),
        ("(()", None, "2 '(' and 1 ')'"),
        ("())(", None, "symbol 3 closes nothing"),
        ("((", None, "truncated"),
        ("(())", None, "'dyck' or 'newick'"),
        ("[[]]", None, "'words' or 'nested'"),
        ("0", None, "give d"),
        (";", None, "give d"),
        ("[[],[]];", None, "no tree"),
        ("hello", None, "no format starts with 'hello'"),
        (dp.dumps(TREE, "dot"), None, "output only"),
        ("100", "dot", "output only"),
        ("100", "xml", ", ".join(READERS)),
        (None, None, "None"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_text_is_refused_with_where_and_why(text, format, cause):
    with refused(cause):
        dp.loads(text, format)


@pytest.mark.parametrize(
    ("ending", "fault"),
    [("", "column 50002: damaged or truncated JSON"), ("]" * 50_000, "must be an integer")],
    ids=["truncated", "whole"],
)
def test_very_deep_lists_are_refused_whether_or_not_json_can_read_them(ending, fault):
    """From Python 3.14, json may go so deep, and then the text's own fault is found."""
    with pytest.raises(dp.DaryError, match=f"column 1: expected a list of words|{fault}"):
        dp.loads("[" * 50_000 + "0" + ending)


def test_a_given_arity_is_checked_and_settles_ambiguity():
    for format in READERS:
        with refused():
            dp.loads(dp.dumps(TREE, format), format, d=3)
    assert dp.loads("(())", d=2).code == "11000"
    assert dp.loads("[[]]", d=2) == Tree.leaf(2)


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        stop = start + draw(st.sampled_from([0, 1, 2, 1000]))
        text = (
            text[:start] + draw(st.text("()[]{},;:'\"=01 9-.eε\n\0²#U/", max_size=2)) + text[stop:]
        )
    return text


@pytest.mark.parametrize(
    ("format", "text"),
    [
        *((format, dp.dumps(TREE, format)) for format in READERS),
        ("words", "{ε, 0, 1, 10, 11}"),
        ("words", "pset([(), (0,), (1,)])"),
        ("code", "[Tree.from_code('100'), Tree.leaf(2)]"),
        ("code", "[2, 0, 2, 0, 0]"),
        ("dyck", "UUDD"),
        ("dyck", "[1, 1, 0, 0]"),
        ("nested", "((), ((), ()))"),
        ("nested", "[[., .], .]"),
        ("newick", "2 1\n(a:{0,1},b#1);\nend;"),
        ("newick", "ms 2 1 -T\n1\n\n//\n[5](1:1,2:1);\nsegsites: 1\n0\n1\n"),
        ("newick", "#NEXUS begin trees; tree t = [&R] ('a b':1,(c,d)[x]); end;"),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=80)
@given(data=st.data(), d=st.sampled_from([None, 1, 2]), resolve=st.booleans())
@pytest.mark.long
def test_damaged_text_gives_a_tree_or_a_dary_error(format, text, data, d, resolve):
    text = data.draw(damaged(text))
    for named in (format, None):
        with suppress(dp.DaryError):
            tree = dp.loads(text, named, d=d, resolve=resolve)
            assert Tree(list(tree), d or tree.d).code == tree.code


@pytest.mark.filterwarnings("ignore:.*read as a path")
@given(any_arity(strategies.trees, min_size=1))
def test_biopython_reads_what_we_write_and_writes_what_we_read(tree):
    theirs = Phylo.read(io.StringIO(dp.dumps(tree, "newick")), "newick")
    assert "".join("1" if clade.clades else "0" for clade in theirs.find_clades()) == tree.code
    for schema in ("newick", "nexus"):
        assert dp.loads(theirs.format(schema)) == tree


@pytest.mark.filterwarnings("ignore:.*read as a path")
@given(any_arity(strategies.trees, min_size=1))
def test_dendropy_reads_what_we_write_and_writes_what_we_read(tree):
    theirs = dendropy.Tree.get(data=dp.dumps(tree, "newick"), schema="newick")
    assert "".join("0" if node.is_leaf() else "1" for node in theirs) == tree.code
    for i, leaf in enumerate(theirs.leaf_nodes()):
        leaf.taxon = theirs.taxon_namespace.new_taxon(f"it's (leaf; {i})")
    for schema in ("newick", "nexus"):
        assert dp.loads(theirs.as_string(schema)) == tree


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the folder of public Newick files is missing")
def test_public_newick_files_give_their_known_results():
    for name, leaves in {
        "int_node_labels.nwk": [28],
        "ByteOrderMarkFile.nwk": [3],
        "hiv1.newick": [193],
        "pythonidae.reference-trees.newick": [33] * 11,
        "primates.beast.mcct.meanh.tre": [12],
    }.items():
        assert [len(tree.leaves) for tree in dp.read_trees(PUBLIC / name, d=2)] == leaves
    shape = dp.shape(next(dp.read_trees(PUBLIC / "hiv1.newick")))
    assert (shape.sackin, shape.colless) == (2028, 992)
    with refused("pythonidae.mle.newick", "the root has 3 children", "--resolve"):
        list(dp.read_trees(PUBLIC / "pythonidae.mle.newick"))
    (tree,) = dp.read_trees(PUBLIC / "pythonidae.mle.newick", resolve=True)
    assert (tree.d, len(tree.leaves)) == (2, 33)
