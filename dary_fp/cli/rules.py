"""`--rule`: a built-in name, or MODULE:NAME for a bijection of the user's own."""

import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from operator import attrgetter
from typing import Any, TypeVar

import click

from dary_fp.bijections.bijection import Bijection
from dary_fp.growth.rules import RuleLike
from dary_fp.internal.errors import DaryError, located, show
from dary_fp.internal.limits import instance

F = TypeVar("F", bound=Callable[..., Any])


def option(names: Sequence[str], default: str | None, help: str) -> Callable[[F], F]:
    """The option, which takes these names too."""

    def convert(context: click.Context, _: click.Parameter, text: str | None) -> RuleLike | None:
        if text is None or text in names or context.resilient_parsing:  # completing imports nothing
            return text
        module, _colon, name = text.rpartition(":")
        if not module or not name:
            raise DaryError(f"--rule takes {', '.join(names)} or MODULE:NAME, not {show(text)}")
        with located(f"--rule {text}"):
            return instance(
                _import(module.removeprefix("./").removesuffix(".py"), name), Bijection, "a rule"
            )

    return click.option(
        "--rule",
        default=default,
        show_default=True,
        metavar="RULE",
        callback=convert,
        shell_complete=lambda _, __, typed: [name for name in names if name.startswith(typed)],
        help=help,
    )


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
