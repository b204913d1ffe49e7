"""Typed messages, on phrases that the bot has not learnt from: `python -m benchmarks.phrases`."""
