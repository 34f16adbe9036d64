import io
import sys
import warnings
from importlib import import_module

import pytest

from dary_fp.cli import main


@pytest.fixture(scope="session")
def matplotlib_is_imported():
    """An old one is full of deprecations. pytest turns those on, so a command would print them."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        import_module("dary_fp.pictures.writers.plot")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, matplotlib_is_imported):
    monkeypatch.chdir(tmp_path)

    def command(line, stdin="", status=0):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        assert main(line.split()) == status
        return capsys.readouterr()

    return command
