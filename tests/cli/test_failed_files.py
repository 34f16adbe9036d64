"""The error of a failed read or write names the file that failed, and no other."""

import errno
import os
import sys
from types import SimpleNamespace

import pytest

import dary_fp as dp
from dary_fp import maps
from dary_fp.cli import main
from tests.helpers import needs_dev_full, reverse


def fail(*_):
    raise OSError(errno.EIO, "Input/output error")


@needs_dev_full
@pytest.mark.parametrize("line", ["grow -d 2 -n 5 --seed 1 --save", "list -d 2 -n 8 -o"])
def test_a_full_device_is_named(run, line):
    error = run(f"{line} /dev/full", status=2).err
    assert error == "dary-fp: error: /dev/full: No space left on device\n"


@pytest.mark.parametrize("option", ["--save run.gz", "-o tree.code", "-o tree.svg"])
def test_a_file_is_named_and_not_its_draft(run, option, monkeypatch):
    monkeypatch.setattr(os, "fsync", fail)
    error = run(f"grow -d 2 -n 5 --seed 1 {option}", status=2).err
    assert error == f"dary-fp: error: {option.split()[1]}: Input/output error\n"


def test_stdout_is_named(run, monkeypatch):
    monkeypatch.setattr(sys.stdout, "write", fail)
    assert run("count -d 2 -n 5", status=2).err == "dary-fp: error: stdout: Input/output error\n"


@pytest.mark.parametrize("command", ["convert", "replay"])
def test_a_failed_read_is_not_blamed_on_the_output(command, tmp_path, monkeypatch, capsys):
    broken = SimpleNamespace(read=fail, seekable=lambda: False)
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=broken))
    assert main([command, "-", "--format", "code", "-o", str(tmp_path / "out")]) == 2
    assert capsys.readouterr().err == "dary-fp: error: stdin: Input/output error\n"


def test_a_failure_in_a_users_rule_is_not_blamed_on_the_output(tmp_path):
    rule = maps.cut >> maps.rotate >> dp.Bijection(fail, reverse) >> maps.add_root
    growth = dp.grow(2, 5, seed=1, rule=rule)
    with pytest.raises(OSError, match="Input/output error") as caught:
        dp.save(growth, tmp_path / "run")
    assert caught.value.filename is None
