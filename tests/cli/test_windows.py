"""What Windows does differently, simulated."""

import errno
import os
import sys
from types import SimpleNamespace

import pytest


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
