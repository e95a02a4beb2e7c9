# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing, compiling and running GRC flowgraphs."""

import importlib.util
import os
import re
import shutil
import site
import subprocess
import sys
import types
from pathlib import Path

import numpy as np
import yaml
from gnuradio import blocks, gr

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
STORED = sorted(ROOT.glob("tests/grc/stored/*.grc"))


def run(*command, timeout=120, **options):
    """Run a program that should succeed, and return its standard output."""
    words = [str(word) for word in command]
    result = subprocess.run(
        words, capture_output=True, text=True, timeout=timeout, check=False, **options
    )
    assert result.returncode == 0, f"{words}\n{result.stdout[-4000:]}\n{result.stderr[-4000:]}"
    return result.stdout


def environment(home, blocks_dir=ROOT / "grc"):
    """The environment for GRC and Qt, whose caches and settings go to ``home``."""
    inherited = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    return inherited | {
        "HOME": str(home),
        "PYTHONUSERBASE": site.getuserbase(),
        "GRC_BLOCKS_PATH": str(blocks_dir),
    }


def only_stock_blocks_in_use(scratch):
    """A variable that hides GRC's other blocks, which it would take ten seconds to read."""
    folder = scratch / "stock"
    folder.mkdir()
    users = [*EXAMPLES.glob("*.grc"), *STORED]
    users += [*ROOT.glob("tests/grc/*.py"), *ROOT.glob("tests/install/*.py")]
    words = set(re.findall(r"\w+", "".join(file.read_text() for file in users)))
    for stock in gr.prefs().get_string("grc", "global_blocks_path", "").split(":"):
        for file in Path(stock).glob("*.yml"):
            name = re.search(r"(?m)^id: *(\w+)", file.read_text())
            if name and name[1].rstrip("_") in words and not name[1].startswith("alphamu"):
                (folder / file.name).symlink_to(file)
    return {"GR_CONF_GRC_GLOBAL_BLOCKS_PATH": str(folder)}


def block(name, block_id, **parameters):
    return {
        "name": name,
        "id": block_id,
        "parameters": {key: str(value) for key, value in parameters.items()},
        "states": {"state": "enabled"},
    }


def flowgraph(name, parts, connections=(), **options):
    """The content of a .grc file. A connection is (block, port, block, port)."""
    options = {"id": name, "generate_options": "no_gui", "run_options": "run"} | options
    return {
        "options": {"parameters": options, "states": {"state": "enabled"}},
        "blocks": list(parts),
        "connections": [[str(end) for end in connection] for connection in connections],
        "metadata": {"file_format": 1},
    }


def save(content, folder):
    path = folder / f"{content['options']['parameters']['id']}.grc"
    path.write_text(yaml.safe_dump(content))
    return path


def grcc(files, folder, env, python=sys.executable):
    run(python, shutil.which("grcc"), "-o", folder, *files, env=env, cwd=folder)


def load(path):
    """Import a Python file."""
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def load_with_mock(path, name, mock):
    """Import a compiled flowgraph with a mock in place of its module gnuradio.NAME."""
    source = path.read_text().replace(f"from gnuradio import {name}\n", "")
    assert not re.search(rf"^\s*(from|import) .*\b{name}\b", source, re.M)
    module = types.ModuleType(path.stem)
    setattr(module, name, mock)
    exec(compile(source, path, "exec"), vars(module))
    return module


def carrier(n):
    """An input in which no two neighbouring samples are alike."""
    return np.exp(0.3j * np.arange(n)).astype(np.complex64)


def outputs_of(fading, n, ports=1, signal=None):
    """Run a block by itself, and return the first n samples of each port.

    Input i gets the signal times i + 1.
    """
    top = gr.top_block()
    signal = carrier(n) if signal is None else np.asarray(signal)
    for port in range(fading.input_signature().min_streams()):
        top.connect(blocks.vector_source_c(signal * (port + 1)), (fading, port))
    size = fading.output_signature().sizeof_stream_item(0)
    sink_type = blocks.vector_sink_f if size == gr.sizeof_float else blocks.vector_sink_c
    sinks = [sink_type() for _ in range(ports)]
    for port, sink in enumerate(sinks):
        top.connect((fading, port), blocks.head(size, n), sink)
    top.run()
    return [np.array(sink.data()) for sink in sinks]
