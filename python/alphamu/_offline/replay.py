# SPDX-License-Identifier: GPL-3.0-or-later
"""Matching stored settings and flags to the input of a run.

A fact about the input, such as its sample rate, its number of channels or its power, comes from
the new input. A stored one is used only where the new input cannot state its own. A flag that
corrected such a fact, or chose among the channels, is repeated only for an input with the same
fact. Each of these cases gets a note.
"""

from __future__ import annotations

import math

from .._formats.recording import Recording
from .._notes import note
from .._settings import ChannelSettings
from ..parameters import RANGES


def merged(stored: ChannelSettings, later: ChannelSettings) -> ChannelSettings:
    """Return ``stored | later``, with notes on the stored values that stay."""
    for name, remark in stored.remarks.items():
        if name not in later:
            note(remark)
    if stored.per_sample and later.get("samp_rate", 1) != 1:
        note(
            "the stored channel had no sample rate, so its frequencies and delays were per "
            f"sample; they have been converted to {later['samp_rate']:g} Hz"
        )
    settings = stored | later
    if later.get("track") and "samp_rate" not in settings:
        note("there is no sample rate, so the track's times count samples; give --samp-rate")
    moving = settings.get("doppler") or settings.get("speed_kmh")
    if moving and settings.is_pure_track:
        note("a track with paths of its own is replayed without fading; --kappa 0 adds the fading")
    return settings


def _sample_rate(recording: Recording, stored: ChannelSettings, flags: ChannelSettings) -> None:
    if "samp_rate" in flags:
        recording.replace_rate(flags["samp_rate"])
    elif "samp_rate" in stored and recording.samp_rate in (None, stored.get("input_samp_rate")):
        if recording.samp_rate is None:
            note(f"the input states no sample rate; taking {stored['samp_rate']:g} from --from")
        recording.replace_rate(stored["samp_rate"])


def _choose_channel(recording: Recording, stored: ChannelSettings, flags: ChannelSettings) -> None:
    if "n_tx" in flags or recording.width == 1:
        return
    if "input_channel" in stored:
        if recording.channels != stored.get("input_channels"):
            raise ValueError("the stored run used one channel of its input; give --channel")
        recording.choose(int(stored["input_channel"]))
        note(f"only channel {recording.chosen} of the input is used, as in the stored run")
    elif recording.is_bare:
        note(f"the bare samples are read as {recording.width} channels, as in the stored run")


def settings_for(
    recording: Recording, stored: ChannelSettings, flags: ChannelSettings
) -> ChannelSettings:
    """Return the settings for this input, whose rate and channel they may also set."""
    facts = {"input_samp_rate": recording.samp_rate, "input_channels": recording.channels}
    _sample_rate(recording, stored, flags)
    _choose_channel(recording, stored, flags)
    facts |= {"input_channel": recording.chosen, "input_measured_db": None}
    if recording.samp_rate is not None:
        facts["samp_rate"] = recording.samp_rate
    if flags.get("speed_kmh") is not None and "carrier" not in flags:
        facts["carrier"] = facts["input_carrier"] = recording.carrier
    elif {"doppler", "speed_kmh"} & set(flags):
        facts["input_carrier"] = None
    elif (old := stored.get("input_carrier")) and recording.carrier not in (None, old):
        note(f"the stored Doppler shift is that of a carrier of {old:g} Hz; see --speed-kmh")
    settings = merged(stored, ChannelSettings(**facts) | flags)

    width = recording.width
    if width > 1 or settings.owner == "MimoFader":
        if settings.get("n_tx", width) != width:
            raise ValueError(
                f"the channel has {settings['n_tx']} transmit antenna(s), but the input has "
                f"{width} channel(s); --n-tx must match the input"
            )
        if width > RANGES["n_tx"][1]:
            raise ValueError(
                f"the input has {width} channels, which is more than --n-tx allows; "
                "choose one with --channel"
            )
        unsaid = width > 1 and "n_rx" not in settings and len(settings.track_axes) < 2
        outputs = {"n_rx": width} if unsaid else {}
        settings |= ChannelSettings(n_tx=width, **outputs)
    if "samp_rate" not in settings:
        if settings.get("profile") is not None:
            raise ValueError("--profile needs --samp-rate, which the input does not state")
        if 0 < max(flags.get("delays") or [0]) < 0.1:
            raise ValueError("--delays in seconds need --samp-rate, which the input does not state")
    return settings


def with_input_power(
    settings: ChannelSettings, stored: ChannelSettings, measured_db: float | None
) -> ChannelSettings:
    """Drop a stored ``input_power_db``, unless the input is a pipe or has the power it had."""
    stated = f"the stored --input-power-db {stored['input_power_db']:g}"
    if measured_db is None:
        note(f"a pipe cannot be measured ahead, so {stated} is taken to hold for it too")
    elif not math.isclose(measured_db, stored.get("input_measured_db", math.nan), abs_tol=1e-6):
        note(f"{stated} may describe another input, so this one was measured")
        return settings.only(set(settings) - {"input_power_db"})
    return settings
