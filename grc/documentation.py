# SPDX-License-Identifier: GPL-3.0-or-later
"""The text of a block's Documentation tab."""

from gnuradio.alphamu._cpp_source import MAX_VALUES

from .fields import label
from .table import FROM_TRACK, LIMITS, PROFILES, Block, Parameter

_SUMMARIES = {
    "fading_source_c": (
        "This block puts out the complex gain of a fading channel, one value for each sample."
        " Multiply a signal by it to fade the signal."
    ),
    "fading_source_f": (
        "This block puts out the envelope of a fading channel, which is the magnitude of its"
        " complex gain. The values are amplitudes, not decibels."
    ),
    "fading_channel_cc": (
        "This block fades a signal by multiplying each sample by a complex gain. The fading is"
        " flat, which means that there are no echoes, so the signal and its tags are not delayed."
        " The optional output named gain carries the gain itself, for a plot or an ideal equaliser."
    ),
    "selective_channel_cc": (
        "This block passes a signal along several paths, each with its own delay and its own"
        " fading, and adds up what arrives. The echoes make the fading differ from one frequency"
        " to another. One sample comes out for each that goes in. The whole signal comes out a few"
        " samples late, and the block's method latency() says how many."
    ),
    "mimo_channel_cc": (
        "This block has an input for each transmit antenna and an output for each receive antenna."
        " Each pair of antennas is a link that fades with a mean power of 1, and the links may be"
        " correlated. If Profile is not flat, the links also have echoes, and the signal comes out"
        " a few samples late; the block's method latency() says how many. Tags go from each input"
        " to the output with the same number. Any further outputs get the tags of input 0."
    ),
}
_MODEL = (
    "Three numbers shape the fading: Alpha, Mu and Kappa. For Rayleigh fading, set Alpha to 2, Mu"
    " to 1 and Kappa to 0. For Rice fading, raise Kappa. For Nakagami-m fading, set Alpha to 2 and"
    " Mu to m. For Weibull fading, set Mu to 1. Fades get deeper as Alpha times Mu falls."
)
_NUMPY = (
    "This is the slow NumPy version of the block, which is meant to be read and compared with. It"
    " has the same statistics as the usual block, but gives other samples for the same seed."
)
_CHECKS = (
    "GRC marks a value that is outside its own range. If values do not suit one another, the"
    " flowgraph stops as it starts, with a message that names them."
)
# What a user of GRC needs beyond the table's sentence.
_NOTES = {
    "profile": (
        f"Choose custom to type your own Delays and Powers, or {FROM_TRACK} to take the paths"
        " from the Track."
    ),
    "delays": (
        f"Type a list in seconds, such as [0, 310e-9], of at most {LIMITS['max_paths']} paths."
    ),
    "los_matrix": "For example, [[1, 1], [1, -1]] gives two antennas at each end full rank.",
    "method": (
        "The method classical needs a Mu that is a multiple of 0.5. The method exact needs a Mu of"
        f" 0.5, or of {LIMITS['exact_min_mu']} or more."
    ),
    "kappa": "Type infinity as float('inf').",
    "track": "Leave it blank for no track. The section on moving channels, below, says more.",
}


def _line(row: Parameter) -> str:
    sentences = [f"{row.help}.", f"It may be from {row.allowed()}." if row.range else ""]
    return f"{label(row)}: " + " ".join(filter(None, [*sentences, _NOTES.get(row.name)]))


def _listed(words: list[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}"


def _paths(block: Block) -> list[str]:
    lists = _listed([row.label for row in block.parameters if row.per_path])
    counts = ", ".join(f"{profile['name']} ({len(profile['delays'])})" for profile in PROFILES)
    order = "one for each path, in the order of the paths"
    if block.has("antennas"):
        order = "ordered by receive antenna, then by transmit antenna, then by path"
    return [
        "Paths:",
        f"{lists} each take a list with one value for each path. If you give one Kappa, it applies"
        " to the first path, and the other paths have no line of sight. If Kappa or LOS Doppler is"
        " None, the profile's own value is used.",
        "The HF profiles, whose names begin with HF or CCIR520, have their own Doppler spread. Set"
        " Max Doppler to None to use it. Their own spectrum is gaussian, and that of every other"
        " profile is jakes. To use another spectrum, choose it from the Spectrum menu.",
        "Gain Outputs adds outputs that carry the gains of the paths, for a plot or an ideal"
        f" equaliser. They are {order}, and there cannot be more of them than there are gains.",
        f"These are the profiles, each with its number of paths: {counts}.",
    ]


def _moving(block: Block) -> list[str]:
    lines = [
        "Moving channels:",
        "A track is a table of how the channel changes in time, as it does on a drive or during a"
        " satellite's pass. Choose its CSV or .npz file in the Track field; the command"
        " 'gr-alphamu track' writes ready-made ones. Or set Track Source to a Python expression,"
        " and type one such as alphamu.tracks.clock_offset(20, 2.4e9, 60).",
    ]
    if block.has("paths"):
        lines.append(
            f"If Profile is {FROM_TRACK}, the track's own paths are the channel's. They do not fade"
            " unless you give a Kappa, and one Kappa then applies to all of them."
        )
    else:
        lines.append("This block cannot delay a signal, so it refuses a track with a delay column.")
    if not block.numpy:
        lines.append(
            "If the flowgraph's output language is C++, GRC writes the track's values into the"
            " program, so generate it again whenever the track changes. The track may then hold at"
            f" most {MAX_VALUES:,} numbers."
        )
    return lines


def _control(block: Block) -> list[str]:
    live = [row for row in block.parameters if row.live]
    lines = [
        "Changing the channel while it runs:",
        "These fields follow their variables, so a slider can drive them:"
        f" {_listed([row.label for row in live])}. A new track starts at its own time 0.",
    ]
    if not block.numpy:
        lines.append(
            "The cmd port takes a message with new values, as a PMT dictionary or pair. Its keys"
            f" may be {_listed([row.name for row in live])}. If any part of a message is wrong,"
            " the block logs the reason and ignores the whole message."
        )
        if block.has("input"):
            lines.append(
                "To change values at an exact sample, put the same dictionary in a stream tag"
                " with the key alphamu_cmd on that sample."
            )
    if block.has("input"):
        lines.append(
            "Connect any gain output before the flowgraph starts. It cannot be connected later,"
            " between lock() and unlock()."
        )
    return lines


def documentation(block: Block) -> str:
    """Return the block's ``documentation``. GRC sets a line that ends in a colon in bold."""
    sections = [[_SUMMARIES[block.name], *([_NUMPY] if block.numpy else []), _MODEL, _CHECKS]]
    for tab in dict.fromkeys(row.tab for row in block.parameters):
        rows = [row for row in block.parameters if row.tab == tab]
        sections.append([f"Fields on the {tab} tab:", *map(_line, rows)])
    sections += [_paths(block)] if block.has("paths") else []
    return "\n\n".join(
        line for lines in [*sections, _moving(block), _control(block)] for line in lines
    )
