"""Folders of derived arrays, which appear whole or not at all."""

import errno
import os
import shutil
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from geo.errors import MapError

Arrays = TypeVar("Arrays", bound=NamedTuple)
Loaded = TypeVar("Loaded")

# A mapped array holds a file open, a map has over a hundred arrays, and some systems allow 256 files.
MAPPED_BYTES = 500_000


def default_cache_dir() -> Path:
    """CARPOOL_CACHE_DIR, or else `carpool` in the user's cache folder."""
    if chosen := os.environ.get("CARPOOL_CACHE_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache") / "carpool"


def built_once(folder: Path, build: Callable[[Path], None]) -> Path:
    """Unless the folder exists, let `build` fill a draft and rename that into place.

    Two processes may both build. The first rename wins, and the other draft is thrown away.
    """
    if folder.is_dir():
        return folder
    draft = folder.with_name(f".{folder.name}.{uuid.uuid4().hex}")
    try:
        draft.mkdir(parents=True)
        build(draft)
        draft.rename(folder)
    except OSError as error:
        if not folder.is_dir():
            raise MapError(f"cannot write the map cache in {folder.parent}: {error.strerror}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return folder


@contextmanager
def durable_file(path: Path) -> Iterator[BinaryIO]:
    """A new file that is on the disk once closed: after a power cut, a renamed folder must not be hollow."""
    with path.open("wb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def save_arrays(folder: Path, arrays: NamedTuple, name: str = "") -> None:
    """One file a field. A `name` tells apart several tuples of one kind."""
    for field, array in arrays._asdict().items():
        with durable_file(_file(folder, name or type(arrays).__name__, field)) as file:
            np.save(file, array)


def load_arrays(folder: Path, kind: type[Arrays], name: str = "") -> Arrays:
    """What `save_arrays` wrote. Large arrays are memory-mapped."""
    return kind._make(_load(_file(folder, name or kind.__name__, field)) for field in kind._fields)


def load_or_build(folder: Path, load: Callable[[Path], Loaded], build: Callable[[Path], None]) -> Loaded:
    """Load a cached folder, building it first if it is missing or has been damaged."""
    try:
        return load(built_once(folder, build))
    except MapError:
        raise
    except (OSError, ValueError, EOFError) as error:
        if getattr(error, "errno", None) in (errno.EMFILE, errno.ENFILE, errno.ENOMEM):
            raise MapError(f"cannot open the map cache in {folder.parent}: {error}") from error
        shutil.rmtree(folder, ignore_errors=True)
        return load(built_once(folder, build))


def cached_arrays(folder: Path, kind: type[Arrays], compute: Callable[[], Arrays]) -> Arrays:
    """The arrays in the folder, which are computed and saved there if they are missing."""
    try:
        return load_or_build(
            folder, lambda built: load_arrays(built, kind), lambda draft: save_arrays(draft, compute())
        )
    except MapError:
        # A full or read-only disk is no reason to leave a member without a ride.
        return compute()


def _load(file: Path) -> NDArray[Any]:
    # Copy-on-write, because numba would compile every kernel a second time for read-only arrays.
    return np.asarray(np.load(file, mmap_mode="c" if file.stat().st_size >= MAPPED_BYTES else None))


def _file(folder: Path, name: str, field: str) -> Path:
    return folder / f"{name.lower()}.{field}.npy"
