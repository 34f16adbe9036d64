"""`--rule`: a built-in name, or MODULE:NAME for a bijection of the user's own."""

import os
import sys
from collections.abc import Callable, Collection
from importlib import import_module
from operator import attrgetter
from typing import Any, TypeVar

import click

from dary_fp.bijections.bijection import Bijection
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.table import RULES
from dary_fp.internal.checks import instance
from dary_fp.internal.errors import DaryError, brief, located

F = TypeVar("F", bound=Callable[..., Any])


def option(names: Collection[str], default: str | None) -> Callable[[F], F]:
    """The option, which offers these names. Without a default, it is for a saved history."""

    def convert(context: click.Context, _: click.Parameter, text: str | None) -> RuleLike | None:
        if text is None or text in RULES or context.resilient_parsing:  # completing imports nothing
            return text
        module, _colon, name = text.rpartition(":")
        if not module or not name:
            raise DaryError(f"--rule takes {', '.join(names)} or MODULE:NAME, not {brief(text)}")
        with located(f"--rule {text}"):
            return instance(_import(_name_of(module), name), Bijection, "a rule")

    return click.option(
        "--rule",
        default=default,
        show_default=True,
        metavar="RULE",
        callback=convert,
        shell_complete=lambda _, __, typed: [name for name in names if name.startswith(typed)],
        help=f"{', '.join(names)}, or MODULE:NAME for your own."
        if default
        else "MODULE:NAME, if the history has a rule of your own.",
    )


def _name_of(module: str) -> str:
    """A shell completes the module `flip` to a file's name, with `./` or `.\\` in front."""
    name = module.replace("\\", "/").removeprefix("./").removesuffix(".py")
    if "/" in name or name.startswith("."):
        raise DaryError("MODULE is a name, not a path: go to its folder, or put that in PYTHONPATH")
    return name


def _import(module: str, name: str) -> object:
    """The current folder comes first only for now, so that it cannot shadow our later imports."""
    folder = os.getcwd()
    sys.path.insert(0, folder)
    try:
        return attrgetter(name)(import_module(module))
    except Exception as error:
        raise DaryError(f"{type(error).__name__}: {error}") from None
    finally:
        sys.path.remove(folder)
        sys.path.append(folder)
