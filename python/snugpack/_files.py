"""Saves a file so that it is whole at every moment, and after a loss of power."""

import contextlib
import functools
import os
import stat
import sys
import uuid
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

PREFIX = ".snugpack-"


def replace_file(path: Path, content: bytes) -> None:
    """Replaces the file that `path` leads to. It keeps its mode, and if possible its owner."""
    target = Path(os.path.realpath(path))
    successor, file = _create_beside(target)
    with file:
        try:
            file.write(content)
            file.flush()
            with contextlib.suppress(FileNotFoundError):
                _copy_access(target.stat(), successor)
            os.fsync(file.fileno())
            if sys.platform == "win32":
                file.close()  # Windows cannot rename an open file.
            os.replace(successor, target)
        except BaseException:
            with contextlib.suppress(OSError):
                successor.unlink()
            raise
    # Windows and some network file systems cannot sync a folder.
    with contextlib.suppress(OSError):
        descriptor = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _create_beside(target: Path) -> tuple[Path, BinaryIO]:
    """A new file, locked under a name that lets the next save remove it after a kill.

    While another process has that name, it gets a random one. The command does the same.
    """
    # Nobody else can open it before it has the mode of the file that it replaces.
    opener = functools.partial(os.open, mode=0o600 if target.exists() else 0o666)
    path = target.with_name(PREFIX + target.name)
    with contextlib.suppress(OSError):
        if stat.S_ISREG(path.lstat().st_mode):
            with path.open("r+b") as left:
                if _claim(left, path):
                    path.unlink()
    with contextlib.suppress(OSError):
        file = open(path, "xb", opener=opener)  # noqa: SIM115
        if _claim(file, path) is not False:
            return path, file
        file.close()
    path = target.with_name(PREFIX + uuid.uuid4().hex)
    return path, open(path, "xb", opener=opener)


def _claim(file: BinaryIO, path: Path) -> bool | None:
    """Locks `file`, and says whether it is still the one at `path`. None if there are no locks."""
    if sys.platform == "win32":
        return None
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return os.path.samestat(os.fstat(file.fileno()), path.lstat())
    except (BlockingIOError, FileNotFoundError):
        return False
    except OSError:
        return None


def _copy_access(old: os.stat_result, path: Path) -> None:
    mode = stat.S_IMODE(old.st_mode)
    if hasattr(os, "chown"):
        # Only root can give a file away, and a user can choose only among their own groups.
        for owner, group in ((old.st_uid, -1), (-1, old.st_gid)):
            with contextlib.suppress(OSError):
                os.chown(path, owner, group)
        if path.stat().st_gid != old.st_gid:
            # Another group gets no more than everyone else had.
            mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    path.chmod(mode)
