# SPDX-License-Identifier: GPL-3.0-or-later
"""What constructors and setters accept, and what they say about the rest."""

from fractions import Fraction

import numpy as np
import pytest
from gnuradio import alphamu
from numpy.testing import assert_array_equal

from .rig import GENERATORS, noise, selective_block, selective_fader

USUAL = {"alpha": 2.4, "mu": 1.3, "doppler": 0.01}
DEFAULTS = {
    "samp_rate": 1.0,
    "r_hat": None,
    "seed": 0,
    "method": "rank",
    "phase": "uniform",
    "mixture": "stream",
    "window": 2048,
    "spectrum": "jakes",
}
NOT_FINITE = [np.nan, np.inf, -np.inf, 10**400, -(10**400)]
BAD_REALS = {
    "alpha": ("0.1 to 50", [0.09, 51, 0, -2, *NOT_FINITE]),
    "mu": ("0.05 to 200", [0.04, 201, *NOT_FINITE]),
    "doppler": ("0 to .*0.5", [-1e-9, 0.51, *NOT_FINITE]),
    "samp_rate": ("1e-12 to 1e\\+15", [0, -1, *NOT_FINITE]),
    "r_hat": ("1e-24 to 1e\\+24", [0, -1, *NOT_FINITE]),
}
BAD_OPTIONS = {
    "seed": ("0 to 18446744073709551615", [-1, 2**64, 1.5, np.int8(-1), *NOT_FINITE]),
    "window": ("16 to 65536", [15, -1, 65537, 2**63, 1e18, 100.5, *NOT_FINITE]),
    "method": ("rank, inverse, classical, exact", ["Rank", "", None, 3, "\udc80"]),
    "phase": ("uniform, none", ["zero", None]),
    "mixture": ("stream, once", ["always"]),
    "spectrum": ("jakes, flat, gaussian", ["rounded"]),
}


def present(generator):
    return {name: getattr(generator, name)() for name in USUAL | DEFAULTS}


@pytest.mark.parametrize("make", GENERATORS)
@pytest.mark.filterwarnings("ignore:phase 'none' adds the paths")
def test_getters_give_the_defaults_and_the_arguments(make):
    assert present(make(**USUAL)) == USUAL | DEFAULTS
    options = {
        "r_hat": 2.0,
        "seed": 2**64 - 1,
        "method": "classical",
        "phase": "none",
        "mixture": "once",
        "window": 100,
        "spectrum": "flat",
    }
    expected = {"alpha": 3, "mu": 1.5, "doppler": 70, "samp_rate": 1e3, **options}
    assert present(make(3, 1.5, 70, 1e3, **options)) == expected
    with pytest.raises(TypeError):
        make(3, 1.5, 70, 1e3, 2.0)


@pytest.mark.parametrize("make", GENERATORS)
@pytest.mark.parametrize("kind", [int, float, np.float32, np.float64, np.int16, np.uint64])
def test_any_kind_of_number_will_do(make, kind):
    values = {"alpha": 3, "mu": 2, "doppler": 1, "samp_rate": 8, "r_hat": 4}
    counts = {"seed": 7, "window": 32}
    generator = make(**{name: kind(value) for name, value in (values | counts).items()})
    assert present(generator) == DEFAULTS | values | counts
    for name, value in values.items():
        getattr(generator, f"set_{name}")(kind(value + 1))
        assert getattr(generator, name)() == value + 1


@pytest.mark.parametrize("make", [alphamu.Fader, selective_fader])
def test_fractions_and_arrays_of_no_dimensions_are_numbers(make):
    generator = make(Fraction(5, 2), np.array(1.5), 0)
    assert (generator.alpha(), generator.mu()) == (2.5, 1.5)


@pytest.mark.parametrize("make", GENERATORS)
@pytest.mark.parametrize("name", BAD_REALS | BAD_OPTIONS)
def test_a_bad_argument_is_named_with_its_range(make, name):
    allowed, values = (BAD_REALS | BAD_OPTIONS)[name]
    for value in values:
        with pytest.raises(ValueError, match=f"^{name} must .*{allowed}.*got "):
            make(**(USUAL | {name: value}))


@pytest.mark.parametrize("make", GENERATORS)
def test_a_bad_setting_changes_nothing(make):
    generator = make(**USUAL)
    for name, (allowed, values) in BAD_REALS.items():
        for value in values:
            with pytest.raises(ValueError, match=f"^{name} must .*{allowed}.*got "):
                getattr(generator, f"set_{name}")(value)
    with pytest.raises(ValueError, match="got 777"):
        generator.update(alpha=3, mu=777)
    with pytest.raises(ValueError, match="doppler"):
        generator.set_samp_rate(0.01)
    assert present(generator) == USUAL | DEFAULTS


@pytest.mark.parametrize("make", GENERATORS)
@pytest.mark.parametrize("value", ["2", b"2", None, 2j, np.complex64(2), np.str_("2"), {1: 2}])
def test_what_is_not_a_real_number_is_a_type_error(make, value):
    with pytest.raises(TypeError, match=r"^mu must be a real number"):
        make(2, value, 0.01)


@pytest.mark.parametrize("make", [selective_block, selective_fader])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"powers_db": [0, 0]}, r"powers_db must have the length of delays \(3\), got 2"),
        ({"alpha": [2, 2]}, r"alpha must be one value or one per path \(3\), got 2"),
        ({"mu": []}, r"mu must be one value or one per path \(3\), got 0"),
        ({"mu": [1, 1, 300]}, "mu must be from 0.05 to 200, got 300"),
        ({"delays": [0, -1e-9, 1]}, "delays .* from 0 to 65536 .*got -1e-09"),
        ({"delays": [0, np.nan, 1]}, "delays .*got nan"),
        ({"delays": [0, 50, 120], "samp_rate": 30.72e6}, "in seconds .* 0 to 0.00213.*got 50"),
        ({"delays": [], "powers_db": []}, "from 1 to 128 paths, got 0"),
        ({"delays": range(10**12)}, "from 1 to 128 paths, got 1000000000000"),
        ({"powers_db": [0, -np.inf, 0]}, "powers_db must be from -200 to 60, got -inf"),
        ({"powers_db": None}, "delays together with powers_db"),
        ({"delays": None, "powers_db": None}, "either a profile"),
        ({"profile": "EPA"}, "not both"),
        ({"profile": "ETU70", "delays": None, "powers_db": None}, "EPA, EVA, .*got 'ETU70'"),
        ({"profile": "\udc80", "delays": None, "powers_db": None}, "profile must be one of"),
    ],
)
def test_bad_paths_are_explained(make, arguments, message):
    with pytest.raises(ValueError, match=message):
        make(**(USUAL | arguments))


def test_paths_may_be_any_sequence_and_are_reported_as_given():
    channel = selective_block(
        np.float32([2, 3]), (1, 2), 0, delays=range(2), powers_db=np.array([3, 0]), normalize=False
    )
    assert (channel.alpha(), channel.mu()) == ([2, 3], [1, 2])
    assert (channel.delays(), channel.powers_db(), channel.normalize()) == ([0, 1], [3, 0], False)
    channel.set_alpha([4])
    assert channel.alpha() == 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mu": [2, 2, 2.2]}, "classical"),
        ({"alpha": [3, 3]}, "one per path"),
        ({"alpha": 3, "samp_rate": 1e4}, "delays"),
    ],
)
def test_a_change_that_one_path_refuses_reaches_none(change, message):
    x = noise(2000)
    channel, untouched = (selective_fader(2, 1, 0.01, method="classical") for _ in range(2))
    with pytest.raises(ValueError, match=message):
        channel.update(**change)
    assert_array_equal(channel.apply(x), untouched.apply(x))


def test_the_largest_channel_is_finite():
    channel = alphamu.SelectiveFader(
        2,
        1,
        0.01,
        delays=np.linspace(0, 65536, 128),
        powers_db=np.linspace(-200, 60, 128),
        window=16,
    )
    y = channel.apply(noise(70_000))
    assert np.isfinite(y).all()
    assert abs(y[-1000:]).mean() > 0.1
