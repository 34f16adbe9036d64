"""A flat Python tuple is valid Newick, though its writer may have meant the sequence it holds."""

import re

from dary_fp.formats import code, dyck
from dary_fp.formats.newick.statements import Statement
from dary_fp.formats.source import Request
from dary_fp.internal.errors import DaryError

_ITEM = r"""\s*+(?:[0-9]++|-1|[UDud]|'[()10UDud]'|"[()10UDud]")\s*+"""
_TUPLE = re.compile(rf"\((?>(?:{_ITEM},)+)(?:{_ITEM})?\)")
_ADVICE = (
    "this is read as one node of Newick; if it is a code in a tuple, name the format 'code'; "
    "if a Dyck path, name 'dyck' and give d; if a plane tree's degrees, use families.PlaneTree"
)


def warn_if_a_sequence(statement: Statement, request: Request) -> None:
    """A semicolon, or a comment between the brackets, shows that Python did not print it."""
    if statement.is_ended or not request.hears_doubts:
        return
    end = statement.start + len(statement.body.rstrip())
    found = _TUPLE.fullmatch(statement.text, statement.start, end)
    if found and (_is_code_or_degrees(found[0], request) or _is_path(found[0], request)):
        request.warn(statement.start, _ADVICE)


def _is_code_or_degrees(body: str, request: Request) -> bool:
    """Resolving lets the degrees differ, as those of a plane tree do."""
    try:
        next(code.read(body, request._replace(d=2, resolve=True)))
    except DaryError:
        return False
    return True


def _is_path(body: str, request: Request) -> bool:
    """Whether the advice works, with the one `d` that could fit.

    A path must come down. With one rise, like `(U, D)`, it is the tree that Newick gives.
    """
    steps = body[1:-1].upper().replace(",", " ").split()
    d = len(steps) // steps.count(steps[0])
    try:
        tree = next(dyck.read(body, request._replace(d=d, resolve=False, is_named=True)))
    except DaryError:
        return False
    return tree.d > 1 and tree.n > 1
