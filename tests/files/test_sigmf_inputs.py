# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF as recorders write it."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest
import sigmf
from gnuradio import alphamu

from .samples import folder, noise, read_meta, write_sigmf

CHANNEL = "--alpha 2.4 --mu 1.3 --doppler 0.1"
SIGNAL = noise(100)
START, COUNT = "core:sample_start", "core:sample_count"


def write(fields=None, **sections):
    write_sigmf("in", SIGNAL.tobytes(), sha512=None)
    metadata = read_meta("in") | sections
    metadata["global"] |= {f"core:{name}": value for name, value in (fields or {}).items()}
    Path("in.sigmf-meta").write_text(json.dumps(metadata))


def faded_rightly(cli, name="in", samp_rate=1e4):
    """Check the samples and the result's validity, and return what was said."""
    notes = cli(f"apply {name} out.sigmf-meta {CHANNEL}").succeeded().err
    sigmf.validate.validate(read_meta("out"))
    wanted = alphamu.Fader(2.4, 1.3, 0.1, samp_rate).apply(SIGNAL)
    assert np.array_equal(np.fromfile("out.sigmf-data", np.complex64), wanted)
    return notes


@pytest.mark.parametrize(
    ("fields", "sections", "note"),
    [
        ({"version": "0.0.2"}, {"captures": [{"core:length": 100}]}, ""),
        ({"extensions": {"foo": "optional", "antenna": "v0.9.0"}}, {}, ""),
        ({"extensions": [{"name": "foo", "optional": True, "url": "x"}]}, {}, ""),
        ({"sample_rate": "1e4", "author": None}, {"captures": None}, ""),
        ({"offset": 500}, {"annotations": [{START: 510, COUNT: 90}, {COUNT: 5}]}, ""),
        ({}, {"captures": [{START: 50}, {START: 0}]}, ""),
        ({}, {"annotations": [{START: 90, COUNT: 20}]}, "may be truncated"),
        ({}, {"captures": [{START: 0}, {START: 200, "core:header_bytes": 3}]}, "may be truncated"),
        ({"geolocation": "home", "sha512": ""}, {}, "core:geolocation"),
        ({}, {"foo:things": []}, "foo:things"),
    ],
)
def test_what_recorders_write_is_tolerated(cli, fields, sections, note):
    write(fields, **sections)
    said = faded_rightly(cli)
    assert note in said if note else said == ""


@pytest.mark.parametrize(
    ("fields", "sections", "message"),
    [
        ({"extensions": [{"name": "zip", "version": "1.0.0", "optional": False}]}, {}, "'zip'"),
        ({"extensions": {"zip": "1.0.0"}}, {}, "requires the extension"),
        ({"metadata_only": True}, {}, "metadata only"),
        ({"num_channels": 3}, {}, "3 channels"),
        ({"num_channels": "2"}, {}, "core:num_channels"),
        ({}, {"captures": [{START: 0}, {}]}, START),
        ({}, {"captures": [{START: 0, "core:header_bytes": 999}]}, "truncated"),
        ({}, {"annotations": [7]}, "list of objects"),
    ],
)
def test_what_would_be_misread_is_refused(cli, fields, sections, message):
    write(fields, **sections)
    cli(f"apply in out.sigmf-meta {CHANNEL}").failed_with(message)
    assert len(folder()) == 2


@pytest.mark.parametrize("rate", [None, 0])
def test_an_unknown_rate_is_not_invented(cli, rate):
    write({"sample_rate": rate})
    faded_rightly(cli, samp_rate=1)
    cli("generate again.sigmf-meta --samples 9 --from out.sigmf-meta").succeeded()
    assert "core:sample_rate" not in read_meta("out")["global"] | read_meta("again")["global"]


def test_an_archive_from_macos_with_a_named_dataset(cli):
    write({"dataset": "r.dat"})
    Path("junk").write_bytes(b"\0\5\26\7")
    with tarfile.open("a.sigmf", "w") as archive:
        archive.add("junk", "r/._r.sigmf-meta")
        archive.add("in.sigmf-meta", "r/r.sigmf-meta")
        archive.add("in.sigmf-data", "r/r.dat")
    faded_rightly(cli, "a.sigmf")


def test_a_collection_leads_to_its_recordings(cli):
    write()
    for name, streams in (("one", [{"name": "in"}]), ("two", [["in", ""], ["other", ""]])):
        collection = {"collection": {"core:streams": streams}}
        Path(f"{name}.sigmf-collection").write_text(json.dumps(collection))
    faded_rightly(cli, "one.sigmf-collection")
    cli("fit two.sigmf-collection").failed_with("in.sigmf-meta", "other.sigmf-meta")
