"""What the commands read."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from io import BytesIO
from itertools import count
from pathlib import Path
from typing import IO

from dary_fp.cli.process import say
from dary_fp.formats import history_file
from dary_fp.formats.text import holds_more_than_shapes, parse_named
from dary_fp.growth.histories.growth import Growth
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.internal.errors import DaryError, located
from dary_fp.internal.files import check_path, lines, naming, writing
from dary_fp.trees.tree import Tree


@dataclass(frozen=True)
class Source:
    """A file of trees or of a growth, or `-` for stdin, and how it is to be read."""

    name: str
    format: str | None
    d: int | None
    resolve: bool

    @cached_property
    def data(self) -> bytes:
        with naming(_title(self.name)):
            return _stdin().read() if self.name == "-" else check_path(self.name).read_bytes()

    def trees(self) -> Iterator[Tree]:
        return parse_named(_title(self.name), self.data, self.format, self.d, self.resolve)

    def tree(self, index: int | None) -> Tree:
        """The tree with this index, which may be left out if there is only one."""
        trees = list(self.trees())
        if not (len(trees) == 1 if index is None else 0 <= index < len(trees)):
            found = f"{len(trees)} {'tree' if len(trees) == 1 else 'trees'}"
            advice = f"pick one with --index, from 0 to {len(trees) - 1}"
            raise DaryError(f"{_title(self.name)} holds {found}: {advice}")
        return trees[index or 0]

    def holds_a_growth(self) -> bool:
        """Whether it starts with a JSON object, as no file of trees does."""
        with located(_title(self.name)):
            first = next((line for line in lines(BytesIO(self.data)) if not line.isspace()), "")
        return bool(re.match(r'\s*\[?\s*\{\s*"', first))

    def history(self, rule: RuleLike | None, needed_by: str | None) -> Growth | None:
        """The growth, if the file holds one. It must be if an option needs it."""
        holds_a_growth = self.holds_a_growth()
        with located(_title(self.name)):
            if not holds_a_growth:
                if needed_by or rule:
                    raise DaryError(f"{needed_by or '--rule'} needs a history, not a file of trees")
                return None
            if self.format or self.resolve:
                raise DaryError("--from and --resolve are for a file of trees, not a history")
            history = history_file.read(lines(BytesIO(self.data)), rule)
            if self.d not in (None, history.d):
                raise DaryError(f"the history has d={history.d}, not d={self.d}")
            return history

    def keep_from(self, output: str | None) -> None:
        """If `output` is about to replace more than it can hold, keep the original beside it."""
        if not output or not self._is_in(output):
            return
        if not self.resolve and not holds_more_than_shapes(self.data, self.format):
            return
        copy = _new_file_beside(Path(output))
        try:
            with writing(copy) as stream:
                stream.write(self.data)
        except BaseException:
            copy.unlink()
            raise
        with suppress(OSError):
            shutil.copystat(output, copy)
        say(f"dary-fp: {output} keeps only the shapes; the original is kept as {copy}")

    def _is_in(self, output: str) -> bool:
        if not os.path.isfile(output):
            return False
        with suppress(OSError):
            found = os.stat(output)
            if not found.st_ino:  # some drives give every file the inode number 0
                return found.st_size == len(self.data) and Path(output).read_bytes() == self.data
            ours = os.fstat(_stdin().fileno()) if self.name == "-" else os.stat(self.name)
            return os.path.samestat(ours, found)
        return False


def history_in(name: str, rule: RuleLike | None) -> Growth:
    if name != "-":
        return history_file.load(name, rule=rule)
    with naming(_title(name)), located(_title(name)):
        return history_file.read(lines(_stdin()), rule)


def _new_file_beside(path: Path) -> Path:
    names = (path.with_name(f"{path.name}.orig{i if i > 1 else ''}") for i in count(1))
    while True:
        with suppress(FileExistsError):
            (name := next(names)).touch(0o600, exist_ok=False)
            return name


def _title(name: str) -> str:
    return "stdin" if name == "-" else name


def _stdin() -> IO[bytes]:
    if sys.stdin is None:
        raise DaryError("stdin is closed: name a file to read")
    return sys.stdin.buffer
