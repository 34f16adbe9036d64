"""The options that several commands share."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from dary_fp.errors import DaryError
from dary_fp.formats.text import READERS, WRITERS
from dary_fp.growth.rules import RULES

F = TypeVar("F", bound=Callable[..., Any])


def destination(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    """Refuse a file that cannot be written before the work, not after it. `-` is stdout."""
    if name is None or name == "-":
        return None
    if Path(name).is_dir():
        raise DaryError(f"{name or '.'} is a folder, not a file")
    if not (folder := Path(os.path.realpath(name)).parent).is_dir():
        raise DaryError(f"{name}: the folder {folder} does not exist")
    return name


def size(command: F) -> F:
    arity = click.option("-d", type=int, required=True, help="Children of each internal node.")
    return arity(click.option("-n", type=int, required=True, help="Internal nodes.")(command))


def tree_file(command: F) -> F:
    for decorate in (
        click.option("-d", type=int, help="The arity: checked if given, needed for a lone root."),
        click.option(
            "--from",
            "source_format",
            type=click.Choice(list(READERS)),
            help="The format of TREE_FILE, if it is not to be recognised.",
        ),
        click.argument("tree_file"),
    ):
        command = decorate(command)
    return command


history_file = click.argument("history_file")
seed = click.option("--seed", type=int, help="If left out, one is drawn and shown on stderr.")
rule = click.option("--rule", type=click.Choice(list(RULES)), default="marckert", show_default=True)
format = click.option(
    "--format",
    type=click.Choice(list(WRITERS)),
    help="If left out: a summary, and a drawing while the tree is small.",
)
output = click.option(
    "-o", "--output", metavar="FILE", callback=destination, help="Write here, not to stdout."
)
title = click.option("--title", help="A heading for the picture.")
index = click.option("--index", type=int, metavar="I", help="Which tree, if there are several.")
