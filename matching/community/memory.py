"""Keeps what one stage of a large plan has freed from adding to the next one's peak."""

import ctypes
import sys


def release_freed_memory() -> None:
    """glibc keeps what each thread has freed, which after the tables of 10,000 people is about 100 MB."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
