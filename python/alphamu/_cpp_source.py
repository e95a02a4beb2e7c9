# SPDX-License-Identifier: GPL-3.0-or-later
"""A track as C++ source, for the programs that GRC generates. The C++ library reads no files."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from . import tracks

#: Beyond this many numbers, GRC and the compiler would take unreasonably long.
MAX_VALUES = 250_000


def _assignment(member: str, values: Any) -> list[str]:
    """The array is static, since a list in braces would be laid out on the stack."""
    words = [repr(value).replace("inf", "INFINITY") for value in np.ravel(values).tolist()]
    rows = (", ".join(words[start : start + 8]) for start in range(0, len(words), 8))
    return [
        "    {",
        "        static const double values[] = {",
        *(f"            {row}," for row in rows),
        "        };",
        f"        table.{member}.assign(std::begin(values), std::end(values));",
        "    }",
    ]


def track_function(name: str, track: Any, flowgraph_file: str) -> str:
    """Return a C++ member function that makes the track.

    ``track`` is a `Track` or a file's name. A relative name starts from the flowgraph's folder,
    which is where GRC runs a Python flowgraph.
    """
    if isinstance(track, str):
        track = str(Path(flowgraph_file).parent / track)
    try:
        columns = tracks._table_of(track).columns()
    except OSError as error:
        # GRC prints an error's repr(), from which this kind leaves out the file's name.
        raise ValueError(f"The track {track} cannot be read: {error.strerror}.") from None
    time, repeat = columns.pop("time"), columns.pop("repeat")
    columns = {key: values for key, values in columns.items() if values is not None}
    count = np.size(time) + sum(map(np.size, columns.values()))
    if count > MAX_VALUES:
        raise ValueError(
            f"The track holds {count} numbers, and C++ output can carry at most {MAX_VALUES}."
            " Give the track fewer rows, or set the flowgraph's output language to Python."
        )
    lines = [f"static std::shared_ptr<const alphamu::track> {name}()", "{"]
    lines += ["    alphamu::track::columns table;", *_assignment("time", time)]
    for key, values in columns.items():
        lines += _assignment(f"{key}.values", values)
        lines.append(f"    table.{key}.shape = {{ {', '.join(map(str, np.shape(values)[1:]))} }};")
    lines.append(f"    table.repeat = {str(bool(repeat)).lower()};")
    lines += ["    return std::make_shared<const alphamu::track>(std::move(table));", "}"]
    return "\n".join(lines)
