"""What the tests' fork server loads, and so every solver's process has already."""

import gc

import bot.app  # noqa: F401
from matching import warm_up
from matching.community.solving import load_kernels

warm_up()
load_kernels()
gc.freeze()
