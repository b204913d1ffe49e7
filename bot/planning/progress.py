"""Progress of a long job, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

Report = Callable[[str, float], None]

LINES_PER_JOB = 10


def progress_bar(title: str) -> AbstractContextManager[Report]:
    """Takes the stage and the share done. A terminal gets a bar, a log gets a few lines.

    Nothing is shown before the first report, so a job that turns out to be needless stays silent.
    """
    return _bar(title) if sys.stderr.isatty() else nullcontext(_lines(title))


@contextmanager
def _bar(title: str) -> Iterator[Report]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task(title, total=1)

    def report(stage: str, share: float) -> None:
        bar.update(task, description=f"{title}: {stage}", completed=share)
        bar.start()

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()


def _lines(title: str) -> Report:
    """The first tenth is silent, so a file that fails at once leaves nothing but its error."""
    shown = 0

    def report(stage: str, share: float) -> None:
        nonlocal shown
        if (line := int(share * LINES_PER_JOB)) > shown:
            shown = line
            print(f"{title}: {share:.0%}, {stage[:1].lower()}{stage[1:]}", file=sys.stderr, flush=True)

    return report
