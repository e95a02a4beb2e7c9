# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that GRC offers, and what the tables of parameters and profiles say of them."""

from dataclasses import dataclass
from typing import Any

from gnuradio.alphamu import alphamu_python, parameters

Parameter = Any
PARAMETERS: dict[str, Parameter] = parameters.PARAMETERS
LIMITS: dict[str, Any] = parameters.LIMITS
PROFILES: list[dict[str, Any]] = alphamu_python._profiles()

#: The parameters that make up a delay profile. The custom ones stand in for a name.
CUSTOM_PROFILE = ("delays", "powers_db")
DELAY_PROFILE = ("profile", *CUSTOM_PROFILE, "normalize", "delay_spread")

#: The choice of Profile that leaves the paths to the track. It cannot be a variable's name.
FROM_TRACK = "from-track"

_NOT_IN_NUMPY = ("follow_time",)


@dataclass(frozen=True)
class Block:
    """One block, compiled or in its NumPy version."""

    name: str
    label: str
    numpy: bool = False

    @property
    def id(self) -> str:
        """The name under which flowgraphs store it."""
        return f"alphamu_reference_{self.name}" if self.numpy else f"alphamu_{self.name}"

    @property
    def parameters(self) -> list[Parameter]:
        """Its rows of the table."""
        rows = parameters.taken_by(self.name).values()
        return [row for row in rows if not (self.numpy and row.name in _NOT_IN_NUMPY)]

    @property
    def profile_choices(self) -> list[str]:
        """What its Profile field offers."""
        flat = ["flat"] if self.has("antennas") else []
        return [*flat, *(profile["name"] for profile in PROFILES), "custom", FROM_TRACK]

    def leaves_to_profile(self, row: Parameter) -> bool:
        """Say whether the row is a choice that the profile makes, unless the user does."""
        return row.name == "spectrum" and self.has("paths")

    def choices(self, row: Parameter) -> dict[str, str]:
        """Return the label of each choice, by the value that a flowgraph stores for it."""
        labels = {choice: choice for choice in row.choices}
        if not self.leaves_to_profile(row):
            return labels
        # Flowgraphs store "jakes" where the field was left alone, so naming it needs a new value.
        del labels["jakes"]
        return {"jakes": "the profile's own", "Jakes": "jakes"} | labels

    def has(self, trait: str) -> bool:
        """Say whether it has an "input", "paths" or "antennas"."""
        return trait in parameters.CLASSES[self.name]

    def takes_list(self, row: Parameter) -> bool:
        """Say whether the parameter may have a value for each path."""
        return row.per_path and self.has("paths")

    def takes_none(self, row: Parameter) -> bool:
        """Say whether the field may hold None."""
        if row.name in ("profile", "spectrum", *CUSTOM_PROFILE):
            return False
        if row.name == "doppler":
            return self.has("paths")
        return row.nullable or row.default_in(self.name) is None


_FLAT = {
    "fading_source_c": "Fading Gain Source",
    "fading_source_f": "Fading Envelope Source",
    "fading_channel_cc": "Fading Channel",
}
BLOCKS = [
    *(Block(name, label) for name, label in _FLAT.items()),
    Block("selective_channel_cc", "Selective Fading Channel"),
    Block("mimo_channel_cc", "MIMO Fading Channel"),
    *(Block(name, f"{label} (NumPy)", numpy=True) for name, label in _FLAT.items()),
]
