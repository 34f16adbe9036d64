"""The file of a growth: JSON Lines, with a header and then a line for each step, or each leg."""

import hashlib
import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple, cast

import numpy as np

from dary_fp.growth.engines import Rows
from dary_fp.growth.histories.given_steps import first_impossible
from dary_fp.growth.histories.growth import Growth, check_leg, legs_of, of_builder
from dary_fp.growth.histories.history import History, steps_of
from dary_fp.growth.histories.plain import Leg, PlainBuilder, joined
from dary_fp.growth.histories.replayer import Replayer
from dary_fp.growth.histories.steps import Steps, blocks_of, followed_by
from dary_fp.growth.rules.definition import Reversible, Rule, RuleLike
from dary_fp.growth.rules.step import Step, check_step, to_row, to_step
from dary_fp.growth.rules.table import BIJECTIONS, RULES, as_rule
from dary_fp.internal.checks import (
    MAX_NODES,
    check_arity,
    check_size,
    instance,
    integer,
    natural,
    within,
)
from dary_fp.internal.errors import DaryError, brief, located
from dary_fp.internal.files import PathLike, check_path, lines, writing
from dary_fp.internal.progress import report
from dary_fp.trees.tree import Tree
from dary_fp.uniform.randomness import check_seed

FORMAT = "dary-fp history"
VERSION = 2  # which adds the keys "initial" and "legs", and is written only where one is needed

_STEP = '{"positions":[%s],"buds":[%s],"letter":%s}\n'
_WITH_LEGS = {name for name in RULES if name not in BIJECTIONS}
_MARKS_AT_ONCE = 1 << 13
_ONLY_DIGITS = bytes(c if c in b"0123456789" else 32 for c in range(256))


class _Header(NamedTuple):
    line: int
    initial: Tree
    rule: Rule
    n: int | None
    legs: int
    seed: int | None
    digest: str | None


def save(history: Growth, path: PathLike) -> None:
    """Write a growth, `history`, to the file at `path`. Inverse: `load`.

    Any growth will do. For one tree use `dumps`, and for a picture `pictures.save`. The file is
    JSON Lines, gzipped if its name ends in `.gz`. A failure leaves an old file as it was.

    >>> from tempfile import TemporaryDirectory
    >>> from dary_fp import grow
    >>> with TemporaryDirectory() as folder:
    ...     save(grow(3, 50, seed=7), f"{folder}/run.jsonl")
    ...     load(f"{folder}/run.jsonl")
    <History d=3 n=50 rule='marckert' seed=7>
    """
    g, done = instance(history, Growth, "the growth"), 0
    legs, blocks = ((), blocks_of(steps_of(g))) if isinstance(g, History) else (legs_of(g), [])
    added = {"legs": len(legs), "initial": g[0].n and g[0].code}
    added = {key: value for key, value in added.items() if value}
    with writing(path) as stream:
        header = {"format": FORMAT, "version": VERSION if added else 1, "d": g.d, "n": g.n}
        header |= {"rule": g.rule, "seed": g.seed, "digest": _digest(g.tree), **added}
        for fields in [header, *({"steps": steps, "seed": seed} for steps, seed in legs)]:
            stream.write(json.dumps(fields).encode() + b"\n")
        for rows in blocks:
            stream.write(_write_rows(rows).encode())
            report("saving", done := done + len(rows), g.n)


def load(path: PathLike, *, rule: RuleLike | None = None) -> History:
    """The growth that `save` wrote to `path`. Its last tree is built, to check the file's digest.

    A file only names its `rule`, so a rule of your own must be given again. The file of a plain
    `Growth` gives one, though type checkers are told of a `History`.

    >>> from tempfile import TemporaryDirectory
    >>> from dary_fp import grow
    >>> with TemporaryDirectory() as folder:
    ...     save(grow(3, 50, seed=7), f"{folder}/run.jsonl")
    ...     load(f"{folder}/run.jsonl")
    <History d=3 n=50 rule='marckert' seed=7>
    """
    with check_path(path).open("rb") as stream, located(str(path)):
        return cast(History, read(lines(stream), rule))


def read(text: Iterator[str], rule: RuleLike | None = None) -> Growth:
    """The growth in the lines of a file."""
    header = _read_header(text, rule)
    if isinstance(header.rule, Reversible):
        replayer = Replayer(header.rule, header.initial, _read_steps(text, header))
        growth: Growth = of_builder(History, replayer, header.seed)
    else:
        builder = PlainBuilder.of_legs(header.rule, header.initial, _read_legs(text, header))
        growth = of_builder(Growth, builder, header.seed)
    if header.digest is not None and header.digest.lower() != _digest(growth.tree):
        suspect = "the rule may not be the one that took them; " if header.rule.is_own else ""
        raise DaryError(
            f"line {header.line}: wrong digest: the steps do not lead to the tree that was saved; "
            f"{suspect}if you changed them on purpose, remove the digest"
        )
    return growth


def _read_steps(text: Iterator[str], header: _Header) -> Steps:
    d, blocks, n, number = header.initial.d, [], 0, header.line
    while batch := list(islice(text, _MARKS_AT_ONCE // d + 1)):
        rows = _read_as_saved(batch, d, header.initial.n + n)
        if rows is None or (header.n is not None and n + len(rows) > header.n):
            rows = _read_each(batch, number, header, n)
        blocks.append(rows)
        n, number = n + len(rows), number + len(batch)
        check_size(d, header.initial.n + n)
        report("reading", n, header.n or n)
    if header.n is not None and n < header.n:
        raise DaryError(f"line {number}: truncated: the file ends after {n} of {header.n} steps")
    return followed_by(Steps(d), blocks)


def _read_legs(text: Iterator[str], header: _Header) -> tuple[Leg, ...]:
    legs, n, number = list[Leg](), 0, header.line
    for number, line in enumerate(text, header.line + 1):
        if line.isspace():
            continue
        with located(f"line {number}"):
            if len(legs) == header.legs:
                raise DaryError(f"the header says legs={header.legs}, but the file has more")
            _check_keys(fields := _read_object(line), required={"steps", "seed"}, optional=set())
            legs.append(check_leg(**fields))
            n += legs[-1].steps
            header.rule.check(*check_size(header.initial.d, header.initial.n + n))
    with located(f"line {number}"):
        if len(legs) < header.legs:
            raise DaryError(f"truncated: the file ends after {len(legs)} of {header.legs} legs")
        if header.n not in (None, n):
            raise DaryError(f"the header says n={header.n}, but the legs have {n} steps")
    return joined(legs)


def _digest(tree: Tree) -> str:
    return "sha256:" + hashlib.sha256(tree.code.encode()).hexdigest()


def _write_rows(rows: Rows) -> str:
    """Steps with a bud are rare. Those between them are formatted many at a time."""
    plain = _STEP % (",".join(["%d"] * (rows.shape[1] - 1)), "", "%d")
    parts, start = [], 0
    for stop in [*np.flatnonzero((rows[:, :-1] <= 0).any(axis=1)).tolist(), len(rows)]:
        parts.append(plain * (stop - start) % tuple(rows[start:stop].ravel().tolist()))
        if stop < len(rows):
            step = to_step(rows[stop].tolist())
            positions, buds = (",".join(map(str, sorted(m))) for m in (step.positions, step.buds))
            parts.append(_STEP % (positions, buds, step.letter))
        start = stop + 1
    return "".join(parts)


def _read_as_saved(batch: list[str], d: int, n: int) -> Rows | None:
    """All rows at once, if each line is a possible step without buds, just as `save` writes it."""
    position = "[1-9][0-9]{0,9}"
    positions = f"{position}(?:,{position}){{{d - 2}}}" if d > 1 else ""
    line = re.escape(_STEP) % (positions, "", f"(?:0|{position})")
    text = "".join(batch)
    if not re.fullmatch(f"(?>(?:{line})*)", text):
        return None
    numbers = text.encode().translate(_ONLY_DIGITS, delete=b'{}"abdeilnoprstu')
    rows = np.fromstring(numbers, np.int64, sep=" ").reshape(-1, d)
    return rows.astype(np.int32) if first_impossible(rows, n) is None else None


def _read_each(batch: list[str], number: int, header: _Header, n: int) -> Rows:
    d, size, rows = header.initial.d, header.initial.n + n, list[list[int]]()
    try:
        for line in batch:
            number += 1
            if line.isspace():
                continue
            if n + len(rows) == header.n:
                raise DaryError(f"the header says n={header.n}, but the file has more steps")
            rows.append(to_row(check_step(_read_step(line), d, size + len(rows))))
    except DaryError as error:
        raise DaryError(f"line {number}: {error}") from None
    return np.array(rows, np.int32).reshape(-1, d)


def _read_step(line: str) -> Step:
    fields = _read_object(line)
    _check_keys(fields, required={"letter"}, optional={"positions", "buds"})
    positions, buds = (instance(fields.get(key, []), list, key) for key in ("positions", "buds"))
    return Step(positions, buds, fields["letter"])


def _read_header(text: Iterator[str], rule: RuleLike | None) -> _Header:
    number, line = next(((i, s) for i, s in enumerate(text, 1) if not s.isspace()), (0, ""))
    if not line:
        raise DaryError("line 1: the file is empty, where a history starts with a header")
    with located(f"line {number}"):
        if re.match(r"\s*\[\s*(\{|$)", line):
            raise DaryError("this is a JSON array, but a history is JSON Lines: an object a line")
        fields = _read_object(line) if line.lstrip().startswith("{") else {}
        if fields.get("format") != FORMAT:
            header = f'a header with "format": "{FORMAT}"'
            raise DaryError(f"not a history file: expected {header}, not {brief(line.strip())}")
        if not 1 <= (version := integer(fields.get("version", 1), "version")) <= VERSION:
            advice = "is newer: upgrade dary-fp" if version > VERSION else "does not exist"
            raise DaryError(
                f"this release reads versions 1 and {VERSION}; version {brief(version)} {advice}"
            )
        added = {"initial", "legs"} if version > 1 else set()
        _check_keys(fields, {"format", "version", "d"}, {"n", "rule", "seed", "digest", *added})
        n, legs, seed, digest = map(fields.get, ("n", "legs", "seed", "digest"))
        d = check_arity(fields["d"])
        name = instance(fields.get("rule", "marckert"), str, "the rule")
        with located("the initial tree"):
            initial = Tree.from_code(fields.get("initial", "0"), d)
        if legs is None and name in _WITH_LEGS and rule in (None, name):
            _refuse_uncounted_legs(text, name, version)
        _, size = check_size(d, initial.n + (0 if n is None else natural(n, "n")))
        return _Header(
            line=number,
            initial=initial,
            rule=_match_rule(name, rule, d, size, has_legs=legs is not None),
            n=n,
            legs=0 if legs is None else within(legs, "legs", 1, MAX_NODES),
            seed=None if seed is None else check_seed(seed),
            digest=None if digest is None else instance(digest, str, "the digest"),
        )


def _refuse_uncounted_legs(text: Iterator[str], name: str, version: int) -> None:
    """Only the lines below tell a header that has lost its legs from a user's rule of that name.

    They may be used up, since `_match_rule` refuses the file in the second case.
    """
    count = sum('"steps"' in line for line in text)
    if count:
        advice = f'add "legs": {count}'
        if version == 1:
            advice += ', and set "version" to 2'
        raise DaryError(f"the header has no legs, which the rule {brief(name)} needs: {advice}")


def _match_rule(name: str, given: RuleLike | None, d: int, size: int, has_legs: bool) -> Rule:
    """A user's bijection may be named as a rule on links is, so legs tell which is meant."""
    known = [each for each in RULES if (each in _WITH_LEGS) == has_legs]
    if name not in known and has_legs:
        raise DaryError(
            f"a file with legs has one of the rules {', '.join(known)}, not {brief(name)}"
        )
    if name not in known and (given is None or given == name):
        raise DaryError(
            f"the rule {brief(name)} is not one of {', '.join(known)}: "
            f"give its Bijection, as load(path, rule=...) or --rule MODULE:NAME"
        )
    rule = as_rule(name if given is None else given, d, size)
    if rule.name != name or (has_legs and rule.is_own):
        kind = "your own " * (rule.name == name)
        raise DaryError(f"the history has the rule {brief(name)}, not {kind}{brief(rule.name)}")
    return rule


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise DaryError(f"the key {brief(key)} is given twice")
        fields[key] = value
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


def _read_object(line: str) -> dict[str, Any]:
    try:
        fields = _DECODER.decode(line.strip())
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at")  # as in "Unterminated string starting at"
        raise DaryError(f"damaged or truncated JSON: {cause} at column {error.colno}") from None
    except DaryError:
        raise
    except (RecursionError, ValueError):  # lists too deep, or a number too long
        fields = line
    if not isinstance(fields, dict):
        raise DaryError(f"expected a JSON object of small integers, not {brief(fields)}")
    return fields


def _check_keys(fields: dict[str, Any], required: set[str], optional: set[str]) -> None:
    if unknown := fields.keys() - required - optional:
        known = ", ".join(sorted(required | optional))
        raise DaryError(f"unknown key {brief(min(unknown))}: the keys are {known}")
    if missing := required - fields.keys():
        raise DaryError(f"the key {min(missing)!r} is missing")
