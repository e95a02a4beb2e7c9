# SPDX-License-Identifier: GPL-3.0-or-later
import io
import sys
from typing import NamedTuple

import pytest
from gnuradio.alphamu.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def succeeded(self):
        assert self.status == 0, self.err
        return self

    def failed_with(self, *phrases):
        assert self.status == 2
        assert self.out == ""
        assert self.err.splitlines()[-1].startswith("gr-alphamu: error: ")
        assert "TRACEBACK" not in self.err
        for phrase in phrases:
            assert phrase in self.err


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ALPHAMU_TRACEBACK", raising=False)

    def run(line, *words):
        status = main([*line.split(), *map(str, words)])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def piped(cli, monkeypatch):
    """Run a command line with some bytes on its standard input."""

    def run(data, line):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return cli(line)

    return run
