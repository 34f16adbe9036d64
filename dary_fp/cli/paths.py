"""Checks on the files that a command names, made before its work and not after."""

import os
from pathlib import Path

import click

from dary_fp._internal.errors import DaryError
from dary_fp._internal.files import check_path
from dary_fp.formats.text import format_of

FILE = click.Path(readable=False)  # it checks nothing, but lets a shell complete the name


def source(context: click.Context, argument: click.Parameter, name: str) -> str:
    """A file to read, which no result may replace."""
    if name != "-":
        _claim(context, argument.human_readable_name, name)
    return name


def destination(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    """A file that can be written, or None for stdout."""
    if name is None or name == "-":
        return None
    if check_path(name).is_dir():
        raise DaryError(f"{name} is a folder, not a file")
    if not (folder := Path(os.path.realpath(name)).parent).is_dir():
        raise DaryError(f"{name}: the folder {folder} does not exist")
    _claim(context, option.opts[0], name)
    return name


def history_destination(
    context: click.Context, option: click.Parameter, name: str | None
) -> str | None:
    if name == "-":
        raise DaryError("--save needs the name of a file, not -")
    return destination(context, option, name)


def format_or_suffix(context: click.Context, _: click.Parameter, format: str | None) -> str | None:
    """The format that is named, or else the one that the name after `-o` asks for."""
    output = context.params.get("output")
    if format or not output:
        return format
    suffix = Path(output.lower().removesuffix(".gz")).suffix
    if suffix in (".svg", ".png", ".pdf"):
        raise DaryError(f"{output}: for a picture, pipe --format code into: dary-fp draw - -o FILE")
    return format_of(output)


def _claim(context: click.Context, role: str, name: str) -> None:
    if os.path.exists(name) and not os.path.isfile(name):  # a device can be shared
        return
    roles = context.meta.setdefault(__name__, {})
    if (other := roles.setdefault(os.path.realpath(name), role)) != role:
        raise DaryError(f"{other} and {role} both name {name}: one would replace the other")
