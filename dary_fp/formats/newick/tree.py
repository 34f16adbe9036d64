"""The tree that one statement of Newick spells."""

import re
from collections import Counter, defaultdict
from itertools import islice

from dary_fp.formats import brackets
from dary_fp.formats.newick.statements import Statement
from dary_fp.formats.source import Request, place
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees.tree import Tree

_HYBRID = re.compile(r"([^\s(),#:]*+)#++((?:H|R|LGT)?_?[0-9]++)(?![^\s(),:])", re.IGNORECASE)

_LABELS = bytes(set(range(256)) - set(b"(),"))
_OPEN, _COMMA = b"(,"
_NO_COMMA = re.compile(r"[^\s(,]\s*+\(")
_SECOND_LENGTH = re.compile(r":[^\s(),:=]++[\s=][^(),:]*+:")
_OPEN_SIMMAP = re.compile(r":\{[^\s(),{}]*+,")
_PATH = "children need commas: this is read as a path, not a bracketing; if it is a path, give d=1"
_PLAIN_PATH = re.compile(r"[(\s]++(\w*+)(?:[)\s]++|:[-+.0-9eE]++)+")  # it brackets nothing

# Commas that may not be meant to separate children. Where a number has a point, none has a comma.
_POINT = re.compile(r"[:)]\s*+-?[0-9]*+\.")
_DECIMAL = re.compile(r"[:)]\s*+-?[0-9]++,[0-9]++(?:[eE][-+]?[0-9]++)?(?=\s*+(?:[,):/]|\Z))")
_BRACES = re.compile(r"(?<!\ufffd)\{[^{}(),]*+,[^{}()]*+(?<!\ufffd)\}")
_ADVICE = {
    _DECIMAL: "the commas in numbers separate children; if they are decimal commas, write points",
    _BRACES: "the commas in braces separate children; if they are part of a label, quote it",
}


def read_tree(statement: Statement, request: Request) -> Tree:
    """One tree."""
    _check_grammar(statement)
    counts = _counts(statement)
    _check_end(statement, request)
    if "#" in statement.body:
        _refuse_a_network(statement)

    def blame(position: int, cause: str) -> DaryError:
        if advice := _other_reading(statement, may_be_mixed=True):
            cause = f"{advice}; as it is, {cause}"
        return statement.fault(_nth("[(,]", position, statement), cause)

    tree = brackets.from_counts(counts, request, blame)
    if request.hears_doubts:
        if "," not in statement.body:
            plain = _PLAIN_PATH.fullmatch(statement.body)
            if not plain or (plain[1] and not statement.is_ended):
                request.warn(statement.start, _PATH)
        elif advice := _other_reading(statement, may_be_mixed=request.resolve):
            request.warn(statement.start, advice)
    return tree


def _counts(statement: Statement) -> list[int]:
    """The number of children of each node, in preorder. Each `(` and `,` starts a node."""
    counts, unclosed = [0], list[int]()
    try:
        for symbol in statement.body.encode("ascii", "ignore").translate(None, _LABELS):
            if symbol == _COMMA:
                counts[unclosed[-1]] += 1
                counts.append(0)
            elif symbol == _OPEN:
                unclosed.append(len(counts) - 1)
                counts[-1] = 1
                counts.append(0)
            else:
                unclosed.pop()
    except IndexError:  # so far, every internal node has been closed
        index = _nth("[(),]", 2 * len(counts) - 1 - counts.count(0), statement)
        cause = "this ',' is outside every bracket" if symbol == _COMMA else "')' closes nothing"
        raise statement.fault(index, f"unbalanced: {cause}") from None
    if unclosed:
        cause = "unbalanced or truncated: this '(' is never closed"
        if statement.is_ended:
            cause += f", as the ';' at {place(statement.text, statement.stop - 1)} ends the tree"
        raise statement.fault(_nth("[(,]", unclosed[-1], statement), cause)
    return counts


def _nth(pattern: str, number: int, statement: Statement) -> int:
    return next(islice(re.finditer(pattern, statement.body), number, None)).start()


def _check_grammar(statement: Statement) -> None:
    body = statement.body
    if (first := body.find("(")) > 0:
        before = brief(statement.text[statement.start : statement.start + first].strip())
        raise statement.fault(0, f"the text {before} stands before the tree: remove it")
    if found := _NO_COMMA.search(body):
        cause = "a ',' or a ';' is missing before this '(': children need commas"
        raise statement.fault(found.end() - 1, cause)
    if ":" in body and (found := _SECOND_LENGTH.search(body)):
        label = re.split(r"[\s=]", found[0])[-1]
        cause = "this node has a second length: is a ',' missing?"
        raise statement.fault(found.end() - len(label), cause)
    if "{" in body and (found := _OPEN_SIMMAP.search(body)):
        raise statement.fault(found.start() + 1, "unbalanced or truncated: this { is never closed")


def _check_end(statement: Statement, request: Request) -> None:
    """With no semicolon, only the line of the last bracket can be trusted to name the root."""
    if statement.is_ended and ")" in statement.body:
        return
    tree, bracket, root = statement.body.rstrip().rpartition(")")
    if bracket and "\n" in root:
        last = root.split()[-1]
        cause = f"expected a tree or a ';', but it ends with {brief(last)}"
        raise statement.fault(len(tree) + 1 + len(root) - len(last), cause)
    if not bracket and not (statement.is_ended and request.d):
        found = brief(statement.text[statement.start : statement.start + len(root)])
        if not statement.is_ended:
            raise statement.fault(0, f"expected a tree or a known header, not {found}")
        cause = "if it is a tree that is only a root, give d; if it is stray text, remove it"
        raise statement.fault(0, f"{found} has no brackets: {cause}")


def _refuse_a_network(statement: Statement) -> None:
    """In extended Newick a node with two parents is written twice, once as a leaf, with one tag.

    PAML also repeats tags such as `#1`, but on nodes of different names.
    """
    tags = defaultdict(list)
    for word in re.finditer(r"([(,]\s*+)?([^\s(),]++)", statement.body):
        if found := _HYBRID.match(word[2]):
            tags[found[2]].append((found[1], bool(word[1])))
    for tag, nodes in tags.items():
        names = Counter(name for name, _ in nodes)
        is_twin = any(is_leaf and (not name or names[name] > 1) for name, is_leaf in nodes)
        is_typed = not tag.isdigit() and len({is_leaf for _, is_leaf in nodes}) > 1
        if len(nodes) > 1 and (is_twin or is_typed):
            raise network(statement, tag)


def network(statement: Statement, tag: str) -> DaryError:
    return statement.fault(0, f"this is a network, not a tree: the node #{tag} has two parents")


def _other_reading(statement: Statement, may_be_mixed: bool) -> str | None:
    """Advice, if the text is a fair tree too when some commas belong to a number or a label."""
    body = statement.body
    for commas in [_BRACES] * ("{" in body) + [_DECIMAL] * (not _POINT.search(body)):
        other, found = commas.subn(lambda part: part[0].replace(",", "."), body)
        arities = set(_counts(statement._replace(body=other))) - {0} if found else {1}
        if 1 not in arities and (may_be_mixed or len(arities) == 1):
            return _ADVICE[commas]
    return None
