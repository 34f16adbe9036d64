"""What Windows does differently, simulated."""

import errno
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import dary_fp as dp


@pytest.mark.parametrize("method", ["write", "flush"])
def test_a_closed_pipe_may_be_called_an_invalid_argument(run, method, monkeypatch):
    def fail(*_):
        monkeypatch.delattr(sys.stdout, method)
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys.stdout, method, fail)
    assert run("list -d 2 -n 3", status=141).err == ""


def test_an_invalid_argument_from_a_file_is_still_an_error(run, monkeypatch):
    def fail(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", fail)
    assert "Invalid argument" in run("count -d 2 -n 3 -o number", status=2).err


def test_a_tilde_that_the_shell_has_left_is_the_home_folder(run, tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    monkeypatch.setattr("dary_fp.cli.paths.sys", SimpleNamespace(platform="win32"))
    run("grow -d 2 -n 3 --seed 1 --save ~/run -o ~tree.code")
    assert run("replay ~/run --format code").out == (tmp_path / "~tree.code").read_text()
    assert (home / "run").exists()


def test_the_null_device_need_be_in_no_folder(run, monkeypatch):
    monkeypatch.setattr(os.path, "realpath", lambda name, **_: "/nowhere/NUL")
    assert run(f"count -d 2 -n 3 -o {os.devnull}") == ("", "")


@pytest.fixture
def no_inodes(monkeypatch):
    """As on a WebDAV drive, where every file has 0 for its inode and its device."""

    def without_numbers(usual):
        def stat(*arguments, **options):
            fields, others = usual(*arguments, **options).__reduce__()[1]
            return os.stat_result((fields[0], 0, 0, *fields[3:]), others)

        return stat

    for name in ("stat", "fstat"):
        monkeypatch.setattr(os, name, without_numbers(getattr(os, name)))


def test_a_file_without_an_inode_is_not_taken_for_stdout(run, no_inodes):
    Path("run").write_text("old")
    run("grow -d 2 -n 3 --seed 1 --save run")
    assert dp.load("run") == dp.grow(2, 3, seed=1)


@pytest.mark.skipif(sys.platform != "linux", reason="/dev/stdout is a link only on Linux")
def test_dev_stdout_without_an_inode_is_still_written_to(capfd, no_inodes):
    dp.save(dp.grow(2, 3, seed=1), "/dev/stdout")
    assert capfd.readouterr().out.startswith('{"format"')


@pytest.mark.parametrize("source", ["t", "-"])
def test_without_inodes_convert_keeps_only_an_original_that_it_replaces(run, no_inodes, source):
    Path("t").write_text("(oak,elm);")
    Path("other").write_text("(ash,fir);")
    for output in ("other", "t"):
        run(f"convert {source} --format code -o {output}", stdin="(oak,elm);")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {
        "other": "100\n",
        "t": "100\n",
        "t.orig": "(oak,elm);",
    }
