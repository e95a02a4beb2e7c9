# SPDX-License-Identifier: GPL-3.0-or-later
"""``gr-alphamu track``: write the track of a train, a satellite or another preset to a file."""

from __future__ import annotations

import argparse
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from .. import tracks
from .._atomic import check_writable
from . import figure_files
from .progress import tell
from .values import number, whole_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PRESETS: dict[str, tuple[Callable[..., tracks.Track], str]] = {
    "high_speed_train": (tracks.high_speed_train, "The Doppler shift on a train."),
    "satellite_pass": (tracks.satellite_pass, "One hop to a satellite, from its rise to its set."),
    "clock_offset": (tracks.clock_offset, "A transmitter whose clock runs fast or slow."),
    "moving_delay": (tracks.moving_delay, "All paths move to and fro, as 3GPP defines it."),
    "birth_death": (tracks.birth_death, "Two paths jump to new delays, as 3GPP defines it."),
}
_FLAGS = {
    "doppler": ("HZ", "The largest Doppler shift."),
    "speed": ("M/S", "The train's speed in metres per second; 300 km/h is 83.33."),
    "spacing": ("M", "The distance from one base station to the next, in metres."),
    "distance": ("M", "The distance from the base stations to the rails, in metres."),
    "altitude": ("M", "The height of the orbit in metres; 600 km is written 600k."),
    "carrier": ("HZ", "The carrier frequency."),
    "max_elevation": ("DEG", "The satellite's highest elevation, in degrees."),
    "min_elevation": ("DEG", "The elevation at which the track starts and ends, in degrees."),
    "ppm": ("PPM", "How fast the clock is, in parts per million. A slow clock is negative."),
    "duration": ("S", "For how many seconds the timing drifts."),
    "span": ("S", "How far the delay moves, in seconds; 10 microseconds is written 10u."),
    "rate": ("RAD/S", "The angular frequency of that motion, in radians per second."),
    "seed": ("N", "The seed from which the delays are drawn."),
}
_EPILOG = """\
Numbers may be written as 2.4e9 or 2.4G. Give the file to a channel as --track FILE.

examples:
  gr-alphamu track satellite_pass pass.csv --altitude 600k --carrier 2G --plot pass.png
  gr-alphamu track high_speed_train train.csv --doppler 750 --speed 83.33 \\
      --spacing 300 --distance 2"""
_MOST_STEPS_DRAWN = 40


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _arguments(preset: str) -> dict[str, inspect.Parameter]:
    return dict(inspect.signature(_PRESETS[preset][0]).parameters)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags, one for each argument of the presets."""
    lines = ["", "", "presets:"]
    defaults = {}
    for preset, (_, summary) in _PRESETS.items():
        flags = []
        for name, argument in _arguments(preset).items():
            if argument.default is not argument.empty:
                defaults[name] = f" The default is {argument.default:g}."
            flags.append(f"[{_flag(name)}]" if name in defaults else _flag(name))
        lines += [f"  {preset:18}{summary}", f"  {'':18}{' '.join(flags)}"]
    parser.description = f"{parser.description}" + "\n".join(lines)
    parser.usage = "%(prog)s NAME OUT [FLAGS]"
    parser.epilog = _EPILOG
    add = parser.add_argument
    add(
        "name",
        metavar="NAME",
        type=lambda text: text.lower().replace("-", "_"),
        choices=_PRESETS,
        help="One of the presets above.",
    )
    add("out", metavar="OUT", help="The file to write. It is CSV unless its name ends in .npz.")
    add("--plot", metavar="FILE", help="Also draw the track, to a .png, .svg or .pdf file.")
    add("--force", action="store_true", help="Replace OUT if it exists.")
    group = parser.add_argument_group("the presets' arguments")
    for name, (unit, text) in _FLAGS.items():
        kind = whole_number if name == "seed" else number
        group.add_argument(_flag(name), type=kind, metavar=unit, help=text + defaults.get(name, ""))


def _draw(track: tracks.Track, title: str) -> Figure:
    from matplotlib.figure import Figure

    time, panels = track.time, {}
    if track.freq_offset is not None:
        large = abs(track.freq_offset).max() >= 1e4
        panels[f"frequency offset ({'k' * large}Hz)"] = track.freq_offset / (1e3 if large else 1)
    if track.delay is not None:
        large = track.delay.max() >= 1e-3
        panels[f"delay ({'m' if large else 'µ'}s)"] = track.delay * (1e3 if large else 1e6)
    if track.gain_db is not None and (track.gain_db != track.gain_db[0]).any():
        panels["gain (dB)"] = track.gain_db
    rows = len(time)
    if len(steps := (time[1:] == time[:-1]).nonzero()[0]) > _MOST_STEPS_DRAWN:
        rows = steps[_MOST_STEPS_DRAWN] + 1
        title += f", the first {time[rows - 1]:.3g} of {time[-1]:.3g} s"
    figure = Figure(figsize=(6.4, 1.4 + 1.7 * len(panels)), constrained_layout=True)
    column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, (label, values) in zip(column, panels.items(), strict=True):
        axes.set_prop_cycle(color=["#0072B2", "#D55E00"])
        curves = axes.plot(time[:rows], values[:rows])
        if len(curves) > 1:
            labels = [f"path {path}" for path in range(len(curves))]
            axes.legend(curves, labels, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
        axes.set_ylabel(label)
        axes.grid(alpha=0.25)
    column[0].set_title(title)
    column[-1].set_xlabel("time (s)" + ", after which the track repeats" * track.repeat)
    return figure


def run(args: argparse.Namespace) -> int:
    """Write the preset, and its plot if one is asked for."""
    taken = _arguments(args.name)
    given = {name: value for name in _FLAGS if (value := getattr(args, name)) is not None}
    if foreign := [name for name in given if name not in taken]:
        flags = ", ".join(map(_flag, taken))
        raise ValueError(f"{args.name} does not take {_flag(foreign[0])}; it takes {flags}")
    if missing := [n for n, each in taken.items() if each.default is each.empty and n not in given]:
        raise ValueError(f"{args.name} needs {', '.join(map(_flag, missing))}")
    check_writable(args.out, overwrite=args.force)
    if args.plot is not None:
        figure_files.check_target(args.plot)
        if Path(args.plot).resolve() == Path(args.out).resolve():
            raise ValueError("--plot must name another file than the track's own")
    track = _PRESETS[args.name][0](**given)
    track.write(args.out)
    if args.plot is not None:
        figure_files.save(_draw(track, args.name), args.plot)
    ending = " and then repeats" * track.repeat
    tell(f"wrote {len(track.time):,} rows to {args.out}; it lasts {track.time[-1]:g} s{ending}")
    return 0
