"""Checks on the files that a command names, made before its work and not after."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from dary_fp.formats.text import format_of
from dary_fp.growth.rules.table import AS_A_FILM
from dary_fp.internal.errors import DaryError
from dary_fp.internal.files import check_path, suffix_of
from dary_fp.pictures.writers import kinds


class _File(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """On Windows the shell leaves `~` as it is."""
        if sys.platform == "win32" and value.startswith(("~/", "~\\")):
            value = os.path.expanduser(value)
        return super().convert(value, param, ctx)


FILE = _File(readable=False)  # it checks nothing, but lets a shell complete the name
PICTURE = "picture"  # in place of a format

_IN_PLACE = {"HISTORY_FILE", "--save"}  # a longer growth loses nothing of the one that it replaces
_MEDIA = {
    *set(kinds.SUFFIXES) - {".tex"},
    *(".apng", ".avif", ".bmp", ".eps", ".ico", ".jpeg", ".jpg", ".tif", ".tiff", ".webp"),
    *(".avi", ".flv", ".m4v", ".mkv", ".mov", ".mp4", ".mpeg", ".mpg", ".ogv", ".webm", ".wmv"),
}


def source(context: click.Context, argument: click.Parameter, name: str | None) -> str | None:
    """A file to read, which no result may replace."""
    if name is not None and name != "-":
        is_option = isinstance(argument, click.Option)
        _claim(context, argument.opts[0] if is_option else argument.human_readable_name, name)
    return name


def destination(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    """A file that can be written, or None for stdout."""
    if name is None or name == "-":
        return None
    if check_path(name).is_dir():
        raise DaryError(f"{name} is a folder, not a file")
    folder = Path(os.path.realpath(name)).parent
    if not os.path.exists(name) and not folder.is_dir():  # Windows's NUL is in no folder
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
    if suffix_of(output) in kinds.SUFFIXES:
        kinds.check_kind(output)  # which may lack matplotlib
        return PICTURE
    return format_of(output)


def page_destination(
    context: click.Context, option: click.Parameter, name: str | None
) -> str | None:
    """A file for HTML."""
    if name and suffix_of(name) in _MEDIA:
        raise DaryError(
            f"{name}: play writes a web page, not a picture or a video: name it .html. "
            f"For a film, {AS_A_FILM}"
        )
    return destination(context, option, name)


def _claim(context: click.Context, role: str, name: str) -> None:
    if os.path.exists(name) and not os.path.isfile(name):  # a device can be shared
        return
    roles = context.meta.setdefault(__name__, {})
    other = roles.setdefault(os.path.realpath(name), role)
    if other != role and {other, role} != _IN_PLACE:
        raise DaryError(f"{other} and {role} both name {name}: one would replace the other")
