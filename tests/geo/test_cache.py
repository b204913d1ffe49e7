import errno
from typing import NamedTuple

import numpy as np
import psutil
import pytest

from geo.cache import MAPPED_BYTES, cached_arrays, load_or_build
from geo.errors import MapError


class Arrays(NamedTuple):
    small: np.ndarray
    large: np.ndarray


def test_only_a_large_array_is_mapped_and_holds_its_file_open(tmp_path):
    made = Arrays(np.arange(10), np.arange(MAPPED_BYTES))

    loaded = cached_arrays(tmp_path / "arrays", Arrays, lambda: made)

    assert all(map(np.array_equal, loaded, made))
    held = [it.path for it in psutil.Process().open_files() if it.path.startswith(str(tmp_path))]
    assert held == [str(tmp_path / "arrays" / "arrays.large.npy")]


def test_a_process_that_may_open_no_more_files_leaves_the_cache_whole(tmp_path):
    (tmp_path / "kept").touch()

    def load(_):
        raise OSError(errno.EMFILE, "Too many open files")

    with pytest.raises(MapError, match="Too many open files"):
        load_or_build(tmp_path, load, lambda _: None)
    assert (tmp_path / "kept").exists()
