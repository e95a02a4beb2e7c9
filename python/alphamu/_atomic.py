# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing files whole or not at all.

The bytes go to ``NAME.xxxxxxxx.part`` beside the target, which takes the target's name only
once it is complete and on disk.
"""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def is_stream(path: str | Path) -> bool:
    """Tell whether ``path`` is a pipe or device, which is written in place."""
    path = Path(path)
    return path.is_fifo() or path.is_char_device()


def is_same_file(path: Path, other: Path) -> bool:
    """Tell whether writing ``path`` would replace ``other``, under any name or link."""
    return path.exists() and other.exists() and path.samefile(other)


def check_writable(path: str | Path, *, overwrite: bool = True) -> None:
    """Raise the `OSError` that writing ``path`` would, before any long work is done."""
    if is_stream(path):
        return
    target = Path(os.path.realpath(path))
    if target.is_dir() or str(path).endswith(os.sep):
        raise IsADirectoryError(errno.EISDIR, "this is a folder; name a file", str(path))
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "its folder does not exist", str(path))
    if target.exists() and not target.is_file():
        raise OSError(errno.EINVAL, "this is not a regular file", str(path))
    if target.exists() and not overwrite:
        raise FileExistsError(
            errno.EEXIST, "the file already exists; give --force to replace it", str(path)
        )
    if not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Hold back Ctrl-C and the like until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pending: list[int] = []
    before = {
        number: signal.signal(number, lambda number, _frame: pending.append(number))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        if signal.getsignal(number) is not None
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if pending:
            signal.raise_signal(pending[0])


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f"{target.name[:48]}.{secrets.token_hex(4)}.{suffix}")


def _publish(moves: Sequence[tuple[Path, Path]], overwrite: bool) -> None:
    """Give each finished file its name. If one rename fails, the others are undone."""
    for part, target in moves:
        check_writable(target, overwrite=overwrite)
        if target.exists():
            with suppress(OSError):
                shutil.copymode(target, part)
    # With several files the old ones step aside first, so that old and new never mix.
    aside = [(t, _beside(t, "old")) for _, t in reversed(moves) if len(moves) > 1 and t.exists()]
    done = []
    try:
        for source, destination in (*aside, *moves):
            source.replace(destination)
            done.append((source, destination))
    except OSError:
        for source, destination in reversed(done):
            destination.replace(source)
        raise
    for _, old in aside:
        old.unlink()


@contextmanager
def atomic_files(
    paths: Sequence[str | Path], *, overwrite: bool = True
) -> Iterator[list[BinaryIO]]:
    """Open binary files that all appear when the block ends, or none of which do.

    A symbolic link keeps pointing at its file, and a replaced file keeps its permissions.
    """
    for path in paths:
        check_writable(path, overwrite=overwrite)
    files: list[BinaryIO] = []
    moves: list[tuple[Path, Path]] = []
    try:
        for path in paths:
            if is_stream(path):
                files.append(Path(path).open("wb"))  # noqa: SIM115
                continue
            target = Path(os.path.realpath(path))
            moves.append((_beside(target, "part"), target))
            files.append(moves[-1][0].open("xb"))
        yield files
        for path, file in zip(paths, files, strict=True):
            file.flush()
            if not is_stream(path):
                os.fsync(file.fileno())
            file.close()
        with _signals_deferred():
            _publish(moves, overwrite)
    except OSError as error:
        unnamed = error.filename is None and error.errno in _DISK_FULL
        if unnamed or any(str(error.filename) == str(part) for part, _ in moves):
            error.filename = str(paths[0])
        raise
    finally:
        with _signals_deferred():
            for file in files:
                with suppress(OSError):
                    file.close()
            for part, _ in moves:
                with suppress(OSError):
                    part.unlink()


@contextmanager
def atomic_write(path: str | Path, *, overwrite: bool = True) -> Iterator[BinaryIO]:
    """Open a binary file that appears at ``path`` only if the block ends without an error."""
    with atomic_files([path], overwrite=overwrite) as files:
        yield files[0]
