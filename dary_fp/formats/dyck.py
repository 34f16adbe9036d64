"""`dyck`: the code without its last leaf, with `(` for `1` and `)` for `0`. One tree a line.

Each `(` is closed by `d - 1` of `)`, so for d = 2 these are balanced parentheses. The lone root
has the empty path, which is written `.` so that it is not a blank line.

Also read are `1` and `0`, `U` and `D`, and lists or tuples of them, binary unless `d` is given.
If the format is named, symbols may also be in quotes, and a list may hold the path's rises.
"""

import re
from collections.abc import Iterator

import numpy as np

from dary_fp.formats.source import (
    Request,
    fault,
    is_lists,
    next_symbol,
    sequences,
    symbols,
    tree_at,
)
from dary_fp.internal.checks import check_arity
from dary_fp.internal.errors import DaryError, brief
from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree

_WRITE, _READ = str.maketrans("10", "()"), str.maketrans("()", "10")
ALPHABETS = ("().", "10", "UDud")
_LIST_OF_LETTERS = re.compile(r"\s*+[(\[]\s*+[Uu]")
_QUOTED = re.compile(r"""(['"])([()10UDud])\1""")
_RISES = re.compile(r"(?=[^-]*+-)(?>(?:\s*+-?[0-9]{1,5}\s*+(?:,|\Z))+)")
_STEP = r"""-?[0-9]++|'[()10UDud]'|"[()10UDud]\""""
_FIRST_LIST = re.compile(rf"(?>(?:array|[\s\[\]()])+)((?>(?:(?:{_STEP})[\s,]*+)+))[\])]")
AS_BRACKETS = str.maketrans("10UDud", "()()()")


def write(tree: Tree) -> str:
    return tree.code[:-1].translate(_WRITE) or "."


def read(text: str, request: Request) -> Iterator[Tree]:
    if request.is_named and ("'" in text or '"' in text):
        text = _QUOTED.sub(lambda found: f" {found[2].translate(_READ)} ", text)  # in its place
    in_lists = is_lists(text)
    alphabet = _alphabet(text, in_lists)
    for offset, sequence in sequences(text):
        if alphabet == ALPHABETS[0] and "," in sequence:
            raise fault(text, offset + sequence.index(","), "expected one of ( ) ., not ','")
        if in_lists and request.is_named and _RISES.fullmatch(sequence):
            rises = list(map(int, re.findall("-?[0-9]+", sequence)))
            yield tree_at(text, offset, _of_rises, rises, request.d or 2)
            continue
        brackets = symbols(text, offset, sequence, alphabet, in_lists).translate(AS_BRACKETS) or "."
        d = request.arity(brackets == ".") or (2 if in_lists else None)
        if in_lists and d != 2 and not request.is_named:
            raise fault(text, offset, f"a list is taken as 'dyck' only for d=2, not d={d}")
        yield tree_at(text, offset, to_tree, brackets, d)


def arity_if_named(text: str) -> int | None:
    """The one `d` that could fit a list of rises or of quoted steps. Other texts give None.

    >>> arity_if_named("[2, -1, -1]"), arity_if_named("['U', 'D']"), arity_if_named("[1, 0]")
    (3, 2, None)
    """
    found = _FIRST_LIST.match(text)
    if not found or not re.search("[-'\"]", found[1]):
        return None
    steps = found[1].upper().replace(",", " ").split()
    return max(2, len(steps) // steps.count(steps[0]))


def _alphabet(text: str, in_lists: bool) -> str:
    """The first symbol of a text chooses the alphabet for all of it."""
    if in_lists:
        return "UDud" if _LIST_OF_LETTERS.match(text) else "10"
    first = text[next_symbol(text, 0)]
    return next((each for each in ALPHABETS if first in each), ALPHABETS[0])


def _of_rises(rises: list[int], d: int) -> Tree:
    return to_tree(of_numbers(rises, d), d)


def of_numbers(numbers: list[int], d: int) -> str:
    """The brackets of a path whose steps are 1 and 0, or else its rises."""
    up = d - 1 if d - 1 in numbers else 1
    down = -1 if -1 in numbers else 0
    for index, number in enumerate(numbers):
        if number not in (up, down):
            raise DaryError(
                f"as numbers, the steps of a path are 1 and 0, or else {d - 1} and -1, "
                f"but here {brief(number)} stands at index {index}"
            )
    return "".join(["(" if number == up else ")" for number in numbers])


def to_tree(brackets: str, d: int | None) -> Tree:
    """The tree of one path, which holds no other symbol than `(`, `)` and `.`."""
    if brackets == ".":
        return Tree.from_code("0", d)
    if "." in brackets:
        raise DaryError("'.' stands for the empty word, and must be alone on its line")
    opens, closes = brackets.count("("), brackets.count(")")
    arity = check_arity(d or closes // max(1, opens) + 1)
    if closes != (arity - 1) * opens:
        wanted = f"d={d} needs {arity - 1} ')' for each '('" if d else "that fits no arity"
        raise DaryError(f"unbalanced: there are {opens} '(' and {closes} ')', and {wanted}")
    is_up = np.frombuffer(brackets.encode(), np.uint8) == ord("(")
    heights = np.where(is_up, arity - 1, -1).cumsum()
    if heights.min() < 0:
        raise DaryError(
            f"unbalanced: the ')' at symbol {np.argmax(heights < 0) + 1} closes nothing"
        )
    return trusted.from_code(brackets.translate(_READ) + "0", arity)
