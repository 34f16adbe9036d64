"""The text that other tools write, and that people paste."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dary_fp as dp
from dary_fp import families, interop, strategies
from dary_fp.formats import recognition
from dary_fp.formats.text import parse_named
from tests.helpers import any_arity, comb, refused

MS = "ms 2 2 -T -t 1\n1 2 3\n\n//\n(1:0.5,2:0.5);\nsegsites: 2\npositions: 0.1 0.7\n01\n10\n\n//\n"
MACCLADE = (
    "#NEXUS\nbegin data;\nmatrix\n[  10  20]\n[  .   .]\na 01\nb 10\n;\nend;\n"
    "begin trees;\ntree t=(a,b);\nend;"
)
BLOCK = "begin trees;\ntree t = (a,b);\n"


def codes(text, format=None, *, d=None, resolve=False, name="f"):
    return " ".join(tree.code for tree in parse_named(name, text.encode(), format, d, resolve))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(a,b);\nend;", "100"),
        ("(a,b);\nENDBLOCK [x];\n(c,d);\nEnd", "100 100"),
        ("translate 1 a, 2 b;\ntree t = [&R] (1,2);\nend;\nbegin paup; set x=(1,2); end;", "100"),
        ("(a:{0,0.1},b:{0,0.1});", "100"),
        ("((a: {A, 0.1:B, 0.2},'b':{0,1}):{1,2:0,3},c[&x={1,2}]:{0,1});", "11000"),
        ("[(), (0,), (1,)]", "100"),
        ("{(), (0,), (1,),}\nfrozenset({(1,), (), (0,)})", "100 100"),
        ("((), (0,))", "10"),
        ("Tree.from_code('10100')", "10100"),
        ('[dp.Tree.from_code("100", d=2),\n Tree.leaf(2)]', "100 0"),
        ("{ε, 1, 2, 21, 22}", "10100"),
        ("{∅, 1, 2, 3}", "1000"),
        ("((), ())", "100"),
        ("(((),),)", "110"),
        ("[[., .], .]", "11000"),
        ("[1, 1, 0, 0]", "11000"),
        ("UUDD\nu d u d", "11000 10100"),
        ("[1, 0, 1, 0, 0]", "10100"),
        ("[1, 0, 0]\n[2 0\n 0]", "100 100"),
        ("1,0,1,0,0", "10100"),
        ("[np.int64(1), np.int64(0), np.int64(0)]", "100"),
        ("2 0 2 0 0", "10100"),
        ("12" + " 0" * 12, "1" + "0" * 12),
        (f"[a note]\n#NEXUS\n{BLOCK}end;", "100"),
        (f"[a note]\n{BLOCK}end;", "100"),
        ("2 1\n(a,b);", "100"),
        ("  2\n\n(a,b);\n(a,(b,c));", "100 10100"),
        (MS + "[3](1:1,2:1);\n[7](2:1,1:1);\ntime:\t1\t2\nsegsites: 0\n", "100 100 100"),
        ("//\n(1:0.5,2:0.5);", "100"),
        ("(a,b)\n(c,d)", "100 100"),
        ("(,)root:0 [x]\n\n((a,\nb),\n(c,d));", "100 1100100"),
        # These look like some of the above, but are what they have always been.
        ("(1, 0, 0);", "1000"),
        ("(a b,c d);", "100"),
        (MACCLADE, "100"),
        (
            f"#NEXUS {BLOCK}end; begin sets; p = 1:'a (b)'; end; {BLOCK}tree 'u'=(a,b); end;",
            "100 100 100",
        ),
        ("tree t =\n(a,b);", "100"),
        ("(a,b);\n[[],[]]", "100"),
        ("(a,b)\n[c]\nroot;", "100"),
        ("((1,2):1,3):0;", "11000"),
        ("((1,2,3)95,4,5);", "1100000"),
        ("(('clone #1',a),('clone #1',b));", "1100100"),
        ("('a'#1,'b'#1);", "100"),
        ("#NEXUS begin trees; translate 1 '#R1', 2 '#R2'; tree t=(1,2); end;", "100"),
        ("#NEXUS begin trees; translate 1 #R1, 2 #R2; tree t=(1,2); end;", "100"),
        ("(a{1,b});", "100"),
        ("('a{1,2}',b[x:0,5,],'c:0,5');", "1000"),
        ('("a,b);', "100"),
        *(
            (f"3 1\n((a,b),c){end}\n{remark}", "11000")
            for end in (";", "")
            for remark in ("// end", "/* it's [odd */", "1 (one); ']", "'tis", "1\n(see it)")
        ),
        ("3 1\n((a,b),c);\n3 1\n(a,(b,c));", "11000 10100"),
        ("3 1\n((a,b),c)\n\n2 2\n(a,b)[x\n(y]\n(a,\nb)\nthe end", "11000 100 100"),
        ('[{"a":1}] (a,b);', "100"),
        ("[ (1) ] (1,2)", "100"),
        ("(a#R1,b#R1);", "100"),
        ("(1:0.5,2,3:1);", "1000"),
        ("(a#1,b#1);", "100"),
        ("((a,b)#1,(c #1,d)#1);", "1100100"),
        ("(a:1,2);", "100"),
        ("(end,tree);", "100"),
        ("10", "10"),
        ("10 100", "10100"),
        ("1 00", "100"),
        ("[.] (a,b);", "100"),
        ("()\n()", "100 100"),
        ("[[1]]\n(a,b);", "100"),
        ("[Partition(((0, 1),))] (a,b)", "100"),
        ("(Partition,DyckPath)", "100"),
    ],
    ids=lambda value: value[:24],
)
@pytest.mark.filterwarnings("error")
def test_a_text_gives_its_trees_in_silence_with_or_without_d(text, expected):
    assert codes(text) == expected
    arities = {dp.Tree.from_code(code).d for code in expected.split() if code != "0"}
    assert codes(text, d=arities.pop()) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(a (b c))", "need commas"),
        ("gene1: (a,b);", "'gene1:' stands before the tree"),
        ("Iteration\tpsi\n0\t((a,b),c);", "'Iteration\\tpsi\\n0' stands before the tree"),
        ("Node (Leaf, Node (Leaf, Leaf))", "'Node' stands before the tree"),
        *(
            (text, "neither words nor bare nested lists")
            for text in ("[[1,2],[3,4]]", "(1, (2, (), ()), (3, (), ()))", "[1, [2, [], []], []]")
        ),
        ("[[[1],[2]],[3]]", "neither words nor bare nested lists"),
        ("// a note\n[[],[]]", "no format starts with '//'"),
        ("#NEXUS begin trees; translate 1 a, 2 #H1; tree t=((1)#H1,2); end;", "network"),
        ("((a,b)0,95,(c,d)0,87);", "decimal commas"),
        ("((a:1,b:0,5):1,c:1):0;", "decimal commas"),
        ("((a,(b,c)#H1),(#H1,d));", "network"),
        ("((a,(b,c)x#1:1),(x#1:2,d));", "network"),
        ("((a,(b,c)x#LGT2),(y#LGT2::0.3,d));", "network"),
        ("(a:{0,0.1,b:1);", "never closed"),
        ("(a,b);\noops;", "remove it"),
        ("(a,b)\nand\n(c,d)", "line 2, column 1"),
        ("((a,b)\n(c,d));", "missing before"),
        ("1100", "'dyck'"),
        ("1,1,0,0", "'dyck'"),
        ("[1, 0]", "'code' or 'dyck'"),
        ("((),)", "'words' or 'nested'"),
        ("1,,0,0", "missing"),
        ("1,00", "one symbol"),
        ("UU", "truncated"),
        ("2 0 2 0", "truncated"),
        ("2 0 0 0", "column 7"),
        ("200", "not '2'"),
        ("[1, 0, 1, 0", "truncated"),
        ("[[], .]", "column 2"),
        ("[(), (1,), (2,)]", "sibling (0,)"),
        ("[(), (0,) (1,)]", "column 11"),
        ("Tree.from_code('1' + '00')", "expected Tree.from_code"),
        ("Tree.from_code('100').leaves", "column 22"),
        ("<Tree d=2 n=60>", "too short"),
        ("2 2\n(a,b);", "says 2 trees, but there are 1"),
        ("100\n(a,b);", "says 100 trees"),
        ("3 1\n(a,b);", "says 3 leaves"),
        ("my trees\n(a,b);", "known header, not 'my trees'"),
        (MS, "line 11, column 1: this replicate has no tree"),
        (MS.removesuffix("//\n"), "says 2 replicates"),
        (MS + "(1:0.5,2:0.5)", "line 12"),
        (MS + "1:0.5,2:0.5);", "line 12"),
        *(
            (f"#NEXUS\n{BLOCK}{cut}", "truncated")
            for cut in ("tree u = (a,", "tree u = (a,b)", "tr")
        ),
        ("((a,b,c),((d,e),(f,g)));", "column 2: this node has 3 children where others have 2"),
        ("((a,b),c,d);", "resolve=True"),
        ("3 0 2 0 0 0", "resolve=True"),
        ("<phyloxml><name>oak (red)</name></phyloxml>", "XML"),
        ('[{"format": "dary-fp history"}]', "JSON Lines"),
    ],
    ids=lambda value: value[:24],
)
def test_a_text_is_refused_with_its_true_cause(text, cause):
    with refused(cause):
        codes(text)


@pytest.mark.filterwarnings("error")
def test_a_name_under_a_header_is_a_lone_root_only_if_the_count_needs_it():
    assert codes("2\n(a,b);\nMus musculus;\n(c,d);", d=2) == "100 100"
    assert codes("3\n(a,b);\nMus musculus;\n(c,d);", d=2) == "100 0 100"
    assert codes("3\n(a,b); / best; see text\nx; a root\n(c,d);", d=2) == "100 0 100"
    with refused("says 2 trees, but there are 1"):
        codes("2\n(a,b); / best; see text", d=2)


@pytest.mark.parametrize("line", ["t = (a,(b,c));", "t = (a,\n(b,c));", "x; (a,(b,c))", "a,b),c);"])
def test_a_line_that_ends_a_tree_is_never_passed_over_as_a_remark(line):
    with refused():
        codes(f"3 2\n((a,b),c);\n{line}\n((a,b),c);")


@pytest.mark.parametrize(("d", "n"), [(2, 0), (2, 4), (3, 4), (2, 100)])
@pytest.mark.parametrize("name", ["dyck_path", "plane_tree", "partition", "dissection"])
def test_the_repr_of_a_familys_value_is_refused_with_the_way_to_its_tree(name, d, n):
    tree, to = dp.sample(d, n, seed=1), getattr(families, name)
    value = to(tree)
    for text in (f"{value}", f"{value}\n{value}\n", f"{[value, value]}"):
        with refused("not a Tree", f"families.{name}.inverse"):
            codes(text)
    assert codes(to.inverse(value).code, d=d) == tree.code


@pytest.mark.parametrize("n", [2, 100])
def test_the_repr_of_a_value_that_holds_a_tree_is_refused_with_the_way_to_it(n):
    history = dp.grow(2, n, seed=1)
    for value in (
        history,
        dp.grow(2, n, seed=1, rule="shuffled"),
        dp.EdgeMarked(history.tree, edges=[(0,)]),
        dp.LeafMarked(history.tree, leaves=[min(history.tree.leaves)]),
    ):
        with refused("not a Tree: use its .tree"):
            codes(repr(value))
        assert codes(value.tree.code) == value.tree.code


def test_a_code_in_a_list_fails_the_check_of_another_arity():
    with refused("d=3"):
        codes("[1, 0, 0]", d=3)
    assert codes("[1, 0, 0]", "dyck", d=3) == "1000"


def test_the_advice_of_a_refusal_gives_the_reading_that_it_names():
    assert codes("((a b) c)", d=1) == codes("((a b) c)", "newick") == "110"
    assert codes("1100", "dyck") == "11000"
    assert (codes("[1, 0]", "code"), codes("[1, 0]", "dyck")) == ("10", "100")
    assert codes("10" + " 0" * 10, d=10) == "1" + "0" * 10
    assert codes("(a,b);\noops;", d=2) == "100 0"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("t.dyck", "(())", "11000"),
        ("t.NWK.gz", "(())", "110"),
        ("t.dyck", "1100", "11000"),
        ("t.dyck", "((", "110"),
        ("t.nested", "[[]]", "10"),
        ("t.dyck", "100", "100"),
        ("t.code", "(a,b);", "100"),
    ],
)
def test_a_suffix_settles_a_doubt_and_nothing_else(name, text, expected):
    assert codes(text, name=name) == expected


def test_a_run_that_is_still_going_is_read_with_a_warning():
    with pytest.warns(UserWarning, match="no 'end;'"):
        assert codes(f"#NEXUS\n{BLOCK}tree u = (a,b);\n") == "100 100"


@pytest.mark.parametrize("notation", recognition.NOTATIONS, ids=lambda row: row.example)
def test_each_row_of_the_table_is_reached_by_its_example(notation):
    assert recognition.notation_of(notation.example, None) is notation


def counts(tree):
    return [tree.d * int(symbol) for symbol in tree.code]


def sage(tree):
    return tree.fold(lambda: ".", lambda *children: f"[{', '.join(children)}]")


WRITERS = [
    *(lambda tree, kind=kind: repr(kind(tree)) for kind in (list, set, frozenset, tuple)),
    lambda tree: repr(tree.to_pset()),
    lambda tree: f"Tree.from_code({tree.code!r})",
    lambda tree: "{" + ", ".join("".join(str(a + 1) for a in word) or "ε" for word in tree) + "}",
    lambda tree: repr(tree.fold(tuple, lambda *children: children)),
    lambda tree: repr(list(map(int, tree.code))),
    lambda tree: repr(np.array(counts(tree), np.int8)),
    lambda tree: str(np.array(counts(tree))),
    lambda tree: f"{len(tree.leaves)} 1\n{dp.dumps(tree, 'newick')[:-1]}",
    sage,
]


@pytest.mark.filterwarnings("ignore:.*read as a path")
@given(any_arity(strategies.trees, min_size=2, max_size=12))
def test_what_python_prints_is_read_and_none_of_it_cut_short_is(tree):
    for write in WRITERS:
        text = write(tree)
        assert dp.loads(text) == tree
        for stop in range(len(text) - 1, len(text) // 2, -7):
            with refused():
                dp.loads(text[:stop])


@given(strategies.trees(2, min_size=2))
def test_paths_and_networkxs_tuples_are_read(tree):
    steps = list(map(int, tree.code[:-1]))
    assert dp.loads(str(steps)) == dp.loads("".join("DU"[step] for step in steps)) == tree
    nested = nx.to_nested_tuple(interop.to_networkx(tree).to_undirected(), 0)
    assert dp.shape(dp.loads(repr(nested))) == dp.shape(tree)


def test_nothing_recurses_on_a_deep_tree():
    tree = comb(2, 3000)
    for text in (sage(tree), dp.dumps(tree, "nested").translate(str.maketrans("[]", "()"))):
        assert dp.loads(text) == dp.loads(str(counts(tree))) == tree


def binary(*children):
    return children[0] if len(children) == 1 else f"1{children[0]}{binary(*children[1:])}"


def both(*children):
    texts, codes = zip(*children, strict=True)
    return f"({','.join(texts)})", binary(*codes)


@pytest.mark.filterwarnings("ignore:.*read as a path")
@given(strategies.terms(st.just(("a:1", "0")), dict.fromkeys([1, 2, 3, 5], both), min_size=1))
def test_resolving_drops_only_children_and_nests_the_others_to_the_right(term):
    tree = dp.loads(term[0] + ";", resolve=True)
    assert (tree.code, tree.d) == (term[1], 2)


@pytest.mark.parametrize("format", recognition.READERS)
@given(tree=any_arity(strategies.trees, max_size=8))
def test_every_format_can_be_resolved(format, tree):
    resolved = dp.loads(dp.dumps(tree, format), format, d=2, resolve=True)
    assert (resolved.code, resolved.d) == (tree.fold(lambda: "0", binary), 2)


def test_resolve_checks_its_arguments():
    with refused("d must be 2"):
        dp.loads("1000", d=3, resolve=True)
    with refused("resolve"):
        dp.loads("1000", resolve="no")


@pytest.mark.parametrize(
    ("text", "given", "advised", "expected"),
    [
        ("[1, 1, -1, -1]", None, None, "11000"),
        ("['U', 'U', 'D', 'D']", None, None, "11000"),
        ('["u", "d", "U", "D"]', None, None, "10100"),
        ("['(', ')']", None, None, "100"),
        ("['1', '0']", None, None, "100"),
        ("array([ 1, -1], dtype=int8)", None, None, "100"),
        ("[]\n[1, -1]\n", 2, None, "0 100"),
        ("(1, 1, -1, -1)", 2, None, "11000"),
        ("[2, -1, -1]", 3, None, "1000"),
        ("[2, -1, -1]", None, 3, "1000"),
        ("['U', 'D', 'D']", None, 3, "1000"),
    ],
)
def test_a_path_in_a_list_is_told_the_format_that_reads_it(text, given, advised, expected):
    with pytest.raises(dp.DaryError, match="the format 'dyck' reads it") as caught:
        codes(text, d=given)
    assert str(caught.value).endswith(f"give d={advised}" if advised else "name that format")
    assert codes(text, "dyck", d=given or advised) == expected


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("[1, 1, -1]", {}),
        ("[-1, 0, 0]", {}),
        ("['D', 'U']", {}),
        ("[1, -1]\n[1, 1]", {}),
        ("[1, -1]", {"d": 3}),
        ("[2, -1, -1]", {"resolve": True}),
        ("[1, 0, 0, 1, 0, 0]", {}),  # more likely a code that is cut short
    ],
)
def test_a_list_that_is_no_path_is_not_sent_to_dyck(text, options):
    with pytest.raises(dp.DaryError) as caught:
        dp.loads(text, **options)
    assert "dyck" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "bracket", "semicolon"),
    [
        ("(x,(y;z));", "line 1, column 4", "line 1, column 6"),
        ("(a,b);\n('x;'[;],\n y ;z);", "line 2, column 1", "line 3, column 4"),
        ("2 1\n(a;b);", "line 2, column 1", "line 2, column 3"),
        ("#NEXUS\nbegin trees;\ntree t = (a;b);\nend;", "line 3, column 10", "line 3, column 12"),
    ],
)
def test_a_semicolon_that_ends_an_open_tree_is_placed(text, bracket, semicolon):
    with refused(f"{bracket}: unbalanced", f"the ';' at {semicolon} ends the tree"):
        codes(text)


def test_a_tree_that_is_cut_short_blames_no_semicolon():
    with pytest.raises(dp.DaryError, match=r"is never closed$"):
        codes("(a,b);\n(x,(y")
