# SPDX-License-Identifier: GPL-3.0-or-later
"""The fading's clock follows rx_time and tx_time tags."""

import numpy as np
import pmt
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from .rig import CHANNELS, MULTIPATH, PATHS, latency, noise, run, tag, time_stamp, twin

RATE = 1e6
START = (2.4, 1.3, 300, RATE)
DELAYS = np.divide(PATHS["delays"], RATE)
EPOCH = 1_700_000_000


def usual(make):
    return {"delays": DELAYS} if make in MULTIPATH else {}


def expected_with_gaps(make, x, gaps, **options):
    """What a fader gives that skips so many samples before each of those in `gaps`."""
    fader, process = twin(make, *START, **usual(make), **options)
    pieces = np.split(x, list(gaps))
    done = [process(pieces[0])]
    for gap, piece in zip(gaps.values(), pieces[1:], strict=True):
        fader.skip(gap)
        done.append(process(piece))
    return np.concatenate(done)


def bursts():
    """Three of 1000 samples, each silent for long enough to empty the delay line."""
    x = noise(3000).reshape(3, -1)
    x[:, :30] = x[:, -30:] = 0
    return x.ravel()


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize("key", ["rx_time", "tx_time"])
@pytest.mark.parametrize("method", ["rank", "exact"])
def test_each_time_tag_moves_the_channel_to_its_time(make, key, method, logged):
    stamps = {0: (EPOCH, 0.75), 1000: (EPOCH, 0.76), 2000: (EPOCH + 2, 0.250001)}
    tags = [tag(at, key, time_stamp(*stamp)) for at, stamp in stamps.items()]
    options = {"method": method, "noise_db": -20, "freq_offset": 123.4}
    block = make(*START, follow_time=True, **usual(make), **options)
    gaps = {1000 + latency(block): 9000, 2000 + latency(block): 1_489_001}
    x = bursts()
    assert_array_equal(
        run(block, x, tags=tags).signal, expected_with_gaps(make, x, gaps, **options)
    )
    assert logged("follow_time") == []


@settings(max_examples=40)
@given(
    st.sampled_from(CHANNELS),
    st.booleans(),
    st.dictionaries(st.integers(1, 60), st.integers(1, 14) | st.integers(1, 400), max_size=5),
    st.sampled_from([1, 5, None]),
)
@example(MULTIPATH[0], True, {30: 5000}, None)
def test_a_gap_is_silence_whose_outputs_are_dropped(make, move_tags, gaps, longest_call):
    options = {"delays": [0.5 / RATE, 7 / RATE, 100.3 / RATE]} if make in MULTIPATH else {}
    block_only = {"move_tags": move_tags} if make in MULTIPATH else {}
    block = make(*START, follow_time=True, noise_db=-20, **options, **block_only)
    x = noise(250)
    places = np.arange(len(x)) + np.cumsum([gaps.get(k, 0) for k in range(len(x))])
    tags = [tag(k, "rx_time", time_stamp(EPOCH, places[k] / RATE)) for k in sorted([0, *gaps])]

    with_zeros = np.zeros(places[-1] + 1, np.complex64)
    with_zeros[places] = x
    lag = latency(block) * move_tags
    kept = np.r_[np.arange(lag), places[: len(x) - lag] + lag]
    expected = twin(make, *START, noise_db=-20, **options)[1](np.r_[with_zeros, np.zeros(lag)])
    assert_array_equal(run(block, x, tags=tags, longest_call=longest_call).signal, expected[kept])


@pytest.mark.parametrize("make", CHANNELS)
def test_time_tags_do_nothing_by_default(make):
    tags = [tag(0, "rx_time", time_stamp(5)), tag(1000, "rx_time", time_stamp(6))]
    x = bursts()
    y = run(make(*START, **usual(make)), x, tags=tags).signal
    assert_array_equal(y, expected_with_gaps(make, x, {}))


@pytest.mark.parametrize("make", CHANNELS)
@pytest.mark.parametrize(("jump", "words"), [(-7, "steps back"), (10**6, "jumps ahead")])
def test_a_wild_time_is_logged_and_becomes_the_origin(make, jump, words, logged):
    stamps = {0: (EPOCH, 0.5), 1000: (EPOCH + jump, 0.5), 2000: (EPOCH + jump, 0.6)}
    tags = [tag(at, "rx_time", time_stamp(*stamp)) for at, stamp in stamps.items()]
    block, x = make(*START, follow_time=True, **usual(make)), bursts()
    expected = expected_with_gaps(make, x, {2000 + latency(block): 99_000})
    assert_array_equal(run(block, x, tags=tags).signal, expected)
    [line] = logged("follow_time")
    assert words in line


@pytest.mark.parametrize(
    "stamp",
    [3.5, "now", (1,), (-1, 0.0), (1.5, 0.0), (1, "a"), (1, float("nan")), (1, float("inf"))],
    ids=repr,
)
def test_a_malformed_time_is_logged_and_ignored(stamp, logged):
    make, x = CHANNELS[0], bursts()
    tags = [tag(0, "rx_time", time_stamp(0)), tag(1000, "rx_time", pmt.to_pmt(stamp))]
    y = run(make(*START, follow_time=True), x, tags=tags).signal
    assert_array_equal(y, twin(make, *START)[1](x))
    assert len(logged("is ignored")) == 1


def test_the_clock_counts_seconds_across_a_new_sample_rate():
    make, x = CHANNELS[0], bursts()
    tags = [
        tag(0, "rx_time", time_stamp(EPOCH)),
        tag(1000, "alphamu_cmd", {"samp_rate": 2 * RATE}),
        tag(2000, "rx_time", time_stamp(EPOCH, 0.01)),  # 1.5 ms have passed in samples
    ]
    fader, process = twin(make, *START)
    expected = [process(x[:1000])]
    fader.set_samp_rate(2 * RATE)
    expected.append(process(x[1000:2000]))
    fader.skip(17_000)
    expected.append(process(x[2000:]))
    y = run(make(*START, follow_time=True), x, tags=tags).signal
    assert_array_equal(y, np.concatenate(expected))
