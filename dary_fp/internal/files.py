"""Reading text however it was saved, and writing files whole or not at all."""

import codecs
import errno
import gzip
import io
import os
import secrets
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TypeAlias

from dary_fp.internal.errors import DaryError, brief

PathLike: TypeAlias = str | os.PathLike[str]

_GZIP = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_path(path: object) -> Path:
    """A path, given as text or as a path."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise DaryError(f"expected the name of a file, not {brief(path)}")
    if (name := os.fspath(path)).endswith(("/", os.sep)):  # which Path would drop
        raise DaryError(f"{name} names a folder, not a file")
    return Path(path)


def suffix_of(name: str) -> str:
    """The suffix that says what a file holds, whether or not it is gzipped.

    >>> suffix_of("trees.NWK.gz")
    '.nwk'
    """
    return Path(name.lower().removesuffix(".gz")).suffix


def decode(data: bytes) -> str:
    """The text of a file's bytes, gzipped or not, with every line ending as a newline.

    >>> decode("100\\r\\n".encode("utf-16"))
    '100\\n'
    """
    return "".join(lines(io.BytesIO(data)))


def lines(stream: IO[bytes]) -> Iterator[str]:
    """The lines of a stream, decoded as by `decode`.

    Bytes that are not UTF-8 become U+FFFD. Only labels can hold them, and labels are ignored, so
    a legacy code page need not be guessed.
    """
    if not stream.seekable():
        stream = io.BytesIO(stream.read())
    count = 0
    try:
        plain = gzip.GzipFile(fileobj=stream) if _peek(stream).startswith(_GZIP) else stream
        with io.TextIOWrapper(plain, _encoding(_peek(plain)), errors="replace") as text:
            for line in text:
                yield line
                count += 1
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise DaryError(
            f"line {count + 1}: the gzip data is truncated or damaged ({error})"
        ) from None


@contextmanager
def writing(path: PathLike) -> Iterator[IO[bytes] | gzip.GzipFile]:
    """A stream that takes the place of `path` only once it is whole. A .gz name gzips it."""
    name = check_path(path)
    with naming(name), _in_place(name) or _replacing(name) as stream:
        if name.suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", compresslevel=2, fileobj=stream, mtime=0) as packed:
                yield packed
        else:
            yield stream


@contextmanager
def naming(name: PathLike) -> Iterator[None]:
    """Name the file in the error of a failed read or write, as Python does for a failed `open`."""
    try:
        yield
    except OSError as error:
        is_from_a_rule = hasattr(error, "__notes__")  # a user's own, where a note names the step
        if error.errno and error.filename is None and not is_from_a_rule:
            error.filename = os.fspath(name)
        raise


def _in_place(name: Path) -> IO[bytes] | None:
    """A device, a pipe, and the file behind /dev/stdout or /dev/stderr are not ours to replace."""
    try:
        found = name.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(found.st_mode):
        return name.open("wb")
    for descriptor in (1, 2):
        with suppress(OSError):  # it may be closed
            if found.st_ino:
                is_behind = os.path.samestat(found, os.fstat(descriptor))
            else:  # some drives give every file the inode number 0
                is_behind = os.path.realpath(name) == os.path.realpath(f"/dev/fd/{descriptor}")
            if is_behind:
                return open(descriptor, "wb", closefd=False)
    return None


@contextmanager
def _replacing(name: Path) -> Iterator[IO[bytes]]:
    target = name.resolve()
    if target.exists() and not os.access(target, os.W_OK):  # a rename would not ask
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(name))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                _take_after(draft, target.stat())
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except OSError as error:
        if error.filename == str(draft):
            raise OSError(error.errno, error.strerror, str(name)) from None
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _take_after(draft: Path, old: os.stat_result) -> None:
    """Keep the mode, and the group and the owner as far as this user may give them."""
    for owner, group in [(-1, old.st_gid), (old.st_uid, -1)] if hasattr(os, "chown") else []:
        with suppress(OSError):
            os.chown(draft, owner, group)
    draft.chmod(stat.S_IMODE(old.st_mode))


def _peek(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    position, head = stream.tell(), stream.read(4)
    stream.seek(position)
    return head


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Every format starts in ASCII, so zeros betray a wide encoding without its mark.
    if head.count(0) == 3:
        return "utf-32-be" if head[0] == 0 else "utf-32-le"
    if b"\0" in head[:2]:
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    return "utf-8-sig"
