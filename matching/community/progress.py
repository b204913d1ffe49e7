"""How a run says where it has got to."""

from collections.abc import Callable

# Hears the stage, and the share of the work that is done.
Progress = Callable[[str, float], None]


def silent(stage: str, share: float) -> None:
    """Progress that nobody follows."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """For a piece of work that takes the whole from `start` to `end`."""
    return lambda stage, share: progress(stage, min(end, start + share * (end - start)))
