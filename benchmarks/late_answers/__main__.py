"""Starts the benchmark. A spawned worker cannot import from here, so the code is in `command`."""

import sys

from benchmarks.late_answers.command import main

if __name__ == "__main__":
    sys.exit(main())
