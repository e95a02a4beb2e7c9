# SPDX-License-Identifier: GPL-3.0-or-later
"""The cmd port and alphamu_cmd tags."""

import numpy as np
import pmt
import pytest
from gnuradio import alphamu
from numpy.testing import assert_array_equal

from .rig import BLOCKS, CHANNELS, MULTIPATH, latency, noise, post, run, selective_block, tag, twin

START = (2.4, 1.3, 0.01)
EVERYTHING = {"alpha": 3.0, "mu": 0.8, "doppler": 2.0, "samp_rate": 40.0, "r_hat": 0.5}
EVERYTHING |= {"kappa": 2.0, "freq_offset": -3.0, "gain_db": -6.0}


def pair(key, value):
    return pmt.cons(pmt.intern(key), value)


def present(block):
    return {name: getattr(block, name)() for name in EVERYTHING}


@pytest.mark.parametrize("make", BLOCKS)
def test_a_message_acts_as_the_setters_do(make):
    # Its Doppler shift is only in range together with its sample rate.
    x = noise(6000)
    block = make(*START)
    post(block, EVERYTHING)
    fader, expected = twin(make, *START)
    fader.update(**EVERYTHING)
    assert_array_equal(run(block, x).signal, expected(x))
    assert present(block) == EVERYTHING


@pytest.mark.parametrize("make", CHANNELS)
def test_a_command_carries_a_track_as_its_columns(make, logged):
    columns = {"time": [0, 50.5], "gain_db": [0, -20], "freq_offset": [0.1, 0], "repeat": True}
    if make in MULTIPATH:
        columns["delay"] = [[0, 1, 2], [0.001, 1, 2]]
    bad = [
        {"time": [0], "speed": [1]},
        {"time": [1, 0]},
        "drive.csv",
        {"time": [0], "phase": [[1], []]},
    ]
    tags = [tag(100, "alphamu_cmd", {"track": columns}), tag(300, "alphamu_cmd", {"track": None})]
    tags += [tag(200, "alphamu_cmd", {"track": each}) for each in bad]
    block, (fader, process), x = make(*START), twin(make, *START), noise(400)
    expected = []
    cuts = [100 + latency(block), 300 + latency(block)]
    for piece, track in zip(np.split(x, cuts), [alphamu.Track(**columns), None, None], strict=True):
        expected.append(process(piece))
        fader.set_track(track)
    assert_array_equal(run(block, x, tags=tags).signal, np.concatenate(expected))
    assert len(logged("command ignored")) == len(bad)


@pytest.mark.parametrize(
    ("command", "change"),
    [
        (pair("mu", pmt.from_double(2.5)), {"mu": 2.5}),
        (pair("mu", pmt.from_float(2.5)), {"mu": 2.5}),
        (pair("alpha", pmt.from_long(3)), {"alpha": 3}),
        (pair("samp_rate", pmt.from_uint64(8)), {"samp_rate": 8}),
        (pair("r_hat", pmt.PMT_NIL), {"r_hat": None}),
        (pmt.deserialize_str(pmt.serialize_str(pmt.to_pmt(EVERYTHING))), EVERYTHING),
        (pmt.make_dict(), {}),
    ],
)
def test_forms_of_a_command(command, change):
    block = alphamu.fading_channel_cc(*START, r_hat=2)
    before = present(block)
    post(block, command)
    run(block, noise(10))
    assert present(block) == before | change


@pytest.mark.parametrize(
    "values",
    [
        pmt.to_pmt([1, 2.0, 3]),
        pmt.to_pmt((1, 2.0, 3)),
        pmt.init_f32vector(3, [1, 2, 3]),
        pmt.init_f64vector(3, [1, 2, 3]),
        pmt.init_s32vector(3, [1, 2, 3]),
        pmt.init_s64vector(3, [1, 2, 3]),
    ],
)
def test_a_command_may_give_one_value_per_path(values):
    block = selective_block(*START)
    post(block, pair("mu", values))
    run(block, noise(10))
    assert block.mu() == [1, 2, 3]


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize("longest_call", [1, 100, None])
def test_tags_apply_at_exactly_their_samples(make, longest_call):
    script = [
        (0, {"mu": 2.2}),
        (300, {"doppler": 0.05}),
        (300, {"doppler": 0.02, "alpha": 1.5}),
        (301, {"r_hat": 2.0}),
        (1024, {"samp_rate": 1.7}),
        (1500, {"r_hat": None}),
        (1600, {"noise_db": -10.0, "gain_db": -3.0}),
        (1700, {"kappa": 4.0, "freq_offset": 0.1}),
        (1800, {"noise_db": None}),
    ]
    x = noise(2500)
    block = make(*START)
    tags = [tag(at, "alphamu_cmd", change) for at, change in script]
    tags.append(tag(700, "another_cmd", {"mu": 9.0}))
    output = run(block, x, tags=tags, longest_call=longest_call).signal

    def scripted(lag):
        fader, process = twin(make, *START)
        first, *pieces = np.split(x, [at and at + lag for at, _ in script])
        done = [process(first)]
        for (_, change), piece in zip(script, pieces, strict=True):
            fader.update(**change)
            done.append(process(piece))
        return np.concatenate(done)

    lag = latency(block)
    assert_array_equal(output, scripted(lag))
    assert not np.array_equal(output, scripted(lag + 1))


@pytest.mark.parametrize("make", CHANNELS)
def test_a_tag_leaves_the_gain_output_in_step(make):
    x = np.ones(3000)
    one_path = {"delays": [0], "powers_db": [0]} if make in MULTIPATH else {}
    tags = [tag(1111, "alphamu_cmd", {"doppler": 0.04})]
    y, gains = run(make(*START, **one_path), x, tags=tags, outputs=2).streams
    assert_array_equal(y[50:], gains[50:])


GOOD = {"alpha": 3.0}
MALFORMED = [
    (GOOD | {"mu": -1.0}, "mu must be from"),
    (GOOD | {"mu": float("nan")}, "mu must be from"),
    (GOOD | {"doppler": 0.6}, "doppler must be from"),
    (GOOD | {"mu": "2"}, "mu must be a real number, got '2'"),
    (GOOD | {"mu": True}, "mu must be a real number"),
    (GOOD | {"mu": 1 + 2j}, "mu must be a real number"),
    (GOOD | {"mu": None}, "mu must be a real number"),
    (GOOD | {"mu": [1.0, 2.0]}, "mu must be one value"),
    (GOOD | {"mu": []}, "mu must be one value"),
    (GOOD | {"mu": [1.0, "a", 2.0]}, "mu must be a real number"),
    (GOOD | {"doppler": [0.1]}, "doppler must be a real number"),
    (GOOD | {"seed": 3}, "got 'seed'"),
    (GOOD | {"{}%s\n" + "x" * 999: 3}, "got '{}%s?xxx"),
    (GOOD | {7: 3}, "must be a dict or a pair"),
    ("alpha", "must be a dict or a pair"),
    (3.0, "must be a dict or a pair"),
    (pmt.cons(pmt.to_pmt(GOOD), pmt.make_u8vector(9, 0)), "must be a dict or a pair"),
    (pmt.list2(*[pair("mu", pmt.from_long(2))] * 2), "mu is given twice"),
]


@pytest.mark.parametrize(
    ("make", "by_tag"), [(make, False) for make in BLOCKS] + [(make, True) for make in CHANNELS]
)
def test_malformed_commands_are_logged_and_ignored_whole(make, by_tag, logged):
    x = noise(2000)
    block = make(*START)
    before = present(block)
    tags = []
    for index, (command, _) in enumerate(MALFORMED):
        if by_tag:
            tags.append(tag(50 * index, "alphamu_cmd", command))
        else:
            post(block, command)
    assert_array_equal(run(block, x, tags=tags).signal, twin(make, *START)[1](x))
    assert present(block) == before
    for line, (_, reason) in zip(logged("command ignored"), MALFORMED, strict=True):
        assert reason in line
        assert len(line) < 200
