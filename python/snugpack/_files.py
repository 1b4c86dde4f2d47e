"""Saves a file so that it is whole at every moment, and after a loss of power."""

import contextlib
import os
import stat
import tempfile
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    """Replaces the file that `path` leads to. It keeps its mode, and if possible its owner."""
    target = Path(os.path.realpath(path))
    # The folder is private, so nobody can open the new file before it has its mode.
    with tempfile.TemporaryDirectory(prefix=".snugpack-", dir=target.parent) as folder:
        successor = Path(folder) / "next"
        with successor.open("wb") as file:
            file.write(content)
            file.flush()
            with contextlib.suppress(FileNotFoundError):
                _copy_access(target.stat(), successor)
            os.fsync(file.fileno())
        os.replace(successor, target)
    # Windows and some network file systems cannot sync a folder.
    with contextlib.suppress(OSError):
        descriptor = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
