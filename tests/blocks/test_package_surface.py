# SPDX-License-Identifier: GPL-3.0-or-later
"""The package's names, docstrings and type stubs."""

import ast
import inspect
import re
from pathlib import Path

import pytest
from gnuradio import alphamu, gr
from gnuradio.alphamu import alphamu_python

from .rig import python

PACKAGE = Path(alphamu.__file__).parent


def definitions(file):
    body = ast.parse((PACKAGE / file).read_text()).body
    return {node.name: node for node in body if isinstance(node, (ast.ClassDef, ast.FunctionDef))}


STUBS = definitions("alphamu_python.pyi")
FROM_TABLE = definitions("_parameter_stubs.pyi")


def public(names):
    return {name for name in names if not name.startswith("_")}


def stub_methods(stub):
    methods = {}
    for base in stub.bases:
        if isinstance(base, ast.Name):
            methods |= stub_methods(STUBS[base.id])
        elif base.value.id == "_of":
            methods |= stub_methods(FROM_TABLE[base.attr])
    return methods | {f.name: f for f in stub.body if isinstance(f, ast.FunctionDef)}


def assert_described(function, stub):
    for argument in stub.args.args + stub.args.kwonlyargs:
        argument.annotation = None
    assert function.__text_signature__ == f"({ast.unparse(stub.args)})"
    assert function.__doc__.endswith(".")


def test_stubs_and_package_list_all_that_the_extension_has():
    assert public(STUBS) == public(dir(alphamu_python)) <= set(alphamu.__all__)
    assert (PACKAGE / "py.typed").exists()


@pytest.mark.parametrize("name", sorted(public(STUBS)))
def test_stubs_match_the_extension(name):
    real = getattr(alphamu, name)
    if not inspect.isclass(real):
        assert_described(real, STUBS[name])
        return
    methods = stub_methods(STUBS[name])
    assert public(dir(real)) - set(dir(gr.gr_python.sync_block)) == public(methods)
    for method, stub in methods.items():
        assert_described(getattr(real, method), stub)


@pytest.mark.parametrize("name", [n for n in STUBS if inspect.isclass(getattr(alphamu, n, None))])
def test_stated_defaults_are_real_and_every_argument_is_documented(name):
    real = getattr(alphamu, name)
    arguments = dict(inspect.signature(real.__init__).parameters)
    del arguments["self"]
    paths = {"delays": [0], "powers_db": [0]} if "profile" in arguments else {}
    made = real(alpha=2, mu=1, doppler=0, **paths)
    for argument in arguments.values():
        assert f"\n{argument.name} : " in real.__doc__
        if argument.default is not argument.empty and argument.name not in paths:
            row = alphamu.parameters.PARAMETERS[argument.name]
            # None stands for the profile's own, and these paths have no profile.
            usual = row.default if row.from_profile else argument.default
            assert getattr(made, argument.name)() == usual


def test_the_blocks_do_not_load_scipy():
    done = python("import sys; from gnuradio import alphamu; print('scipy' in sys.modules)")
    assert done.stdout == "False\n", done.stderr


def test_a_broken_extension_is_not_hidden():
    done = python(
        "import sys; sys.modules['gnuradio.alphamu.alphamu_python'] = None; import gnuradio.alphamu"
    )
    assert done.returncode != 0
    assert "alphamu_python" in done.stderr


def test_every_listed_name_is_there():
    assert all(hasattr(alphamu, name) for name in alphamu.__all__)
    assert set(alphamu.__all__) <= set(dir(alphamu))
    assert callable(alphamu.fit)
    assert not hasattr(alphamu, "no_such_name")
    assert re.fullmatch(r"\d+\.\d+\.\d+", alphamu.__version__)
