# SPDX-License-Identifier: GPL-3.0-or-later
"""Constructors, getters and setters, made from the table of parameters."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from typing import Any

from ..parameters import REQUIRED, Parameter, bind, check_keywords, live_in, taken_by

_EITHER, _NAMED = inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY


def _described(
    method: Any, name: str, doc: str, arguments: Iterable[inspect.Parameter] = ()
) -> Callable[..., Any]:
    method.__name__ = method.__qualname__ = name
    method.__doc__ = doc
    method.__signature__ = inspect.Signature([inspect.Parameter("self", _EITHER), *arguments])
    return method


def _getter(p: Parameter) -> Callable[..., Any]:
    return _described(lambda self: self._stream.settings[p.name], p.name, f"{p.help}.")


def _setter(p: Parameter) -> Callable[..., None]:
    def setter(*args: Any, **kwargs: Any) -> None:
        given = inspect.signature(setter).bind(*args, **kwargs).arguments
        given["self"].update(**{p.name: given[p.name]})

    return _described(setter, f"set_{p.name}", f"{p.help}.", [inspect.Parameter(p.name, _EITHER)])


def _argument(p: Parameter) -> inspect.Parameter:
    default = inspect.Parameter.empty if p.default is REQUIRED else p.default
    return inspect.Parameter(p.name, _EITHER if p.positional else _NAMED, default=default)


def members_of(owner: str) -> type:
    """Return a base with the members of the C++ class ``owner``, for a subclass of `Controls`."""
    table, live = taken_by(owner), live_in(owner)

    def construct(self: Any, *args: Any, **kwargs: Any) -> None:
        self._begin(bind(owner, args, kwargs))

    def update(self: Any, **changes: Any) -> None:
        check_keywords("update", changes, live)
        self._change(changes)

    changes = [inspect.Parameter(name, _NAMED, default=...) for name in live]
    methods = [
        _described(construct, "__init__", "See the C++ class.", map(_argument, table.values())),
        _described(update, "update", f"Set any of {', '.join(live)} together.", changes),
        *map(_getter, table.values()),
        *map(_setter, live.values()),
    ]
    return type(f"{owner}_members", (), {method.__name__: method for method in methods})
