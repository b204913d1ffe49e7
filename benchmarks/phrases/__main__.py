"""Reads each labelled phrase, beside a peer that takes the intent of the most similar example."""

import statistics
import sys
from collections import Counter
from functools import partial

from rapidfuzz import fuzz, process

from benchmarks.harness import Scorecard, print_table, timed
from benchmarks.phrases.labels import TODAY, fault, labelled
from bot.parsing.wishes.wish import read_wish
from geo.addresses.text.folding import fold
from locales.phrasebook import UNDERSTOOD, phrasebook

LEAST_RIGHT, MOST_MILLISECONDS = 0.9, 5
COLUMNS = [
    "language",
    "phrases",
    "all right",
    "intent right",
    "peer's intent",
    "unsure",
    "sure and wrong",
    "all right, if no example is the same",
    "ms",
    "peer's ms",
]


def measure(language: str, card: Scorecard) -> list[object]:
    labels, counts = labelled(language), Counter[str]()
    examples = {
        fold(it): intent for intent, phrases in phrasebook(language).examples.items() for it in phrases
    }
    texts, seconds, peers_seconds = list(examples), [], []
    read_wish("", language, TODAY)
    for label in labels:
        wish, took = timed(partial(read_wish, label["text"], language, TODAY))
        nearest, peer_took = timed(
            partial(process.extract, fold(label["text"]), texts, scorer=fuzz.WRatio, limit=1)
        )
        seconds.append(took)
        peers_seconds.append(peer_took)
        wrong, is_new = fault(wish, label), fold(label["text"]) not in examples
        counts.update(
            right=not wrong,
            intent=wrong != "intent",
            peer=examples[nearest[0][0]] == label["intent"],
            unsure=not wish.sure,
            sure_and_wrong=wish.sure and wrong == "intent",
            new=is_new,
            new_and_right=is_new and not wrong,
        )
    shares = {name: count / len(labels) for name, count in counts.items()}
    right_if_new, milliseconds = counts["new_and_right"] / counts["new"], 1000 * statistics.median(seconds)
    card.record(
        f"{language}: all right",
        target=f"{LEAST_RIGHT:.0%}",
        measured=f"{shares['right']:.1%}",
        met=shares["right"] >= LEAST_RIGHT,
    )
    card.record(
        f"{language}: median time",
        target=f"{MOST_MILLISECONDS} ms",
        measured=f"{milliseconds:.1f} ms",
        met=milliseconds <= MOST_MILLISECONDS,
    )
    return [
        language,
        len(labels),
        *(f"{shares[it]:.1%}" for it in ("right", "intent", "peer", "unsure", "sure_and_wrong")),
        f"{right_if_new:.1%} of {counts['new']}",
        f"{milliseconds:.1f}",
        f"{1000 * statistics.median(peers_seconds):.1f}",
    ]


if __name__ == "__main__":
    scorecard = Scorecard()
    print_table("Typed messages", COLUMNS, [measure(it, scorecard) for it in UNDERSTOOD])
    sys.exit(scorecard.finish())
