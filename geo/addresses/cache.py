"""Keeps a map's address index beside its roads, so that it is built once."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index import AddressIndex, Features, Houses, Traces
from geo.addresses.lexicon import lexicon
from geo.addresses.names import Names
from geo.addresses.ragged import Ragged
from geo.cache import load_arrays, load_or_build, save_arrays

# Raise this whenever a change would index the same file differently. An edited language file needs no raise.
FORMAT_VERSION = 1
_TEXTS = "texts.json"


class Spellings(NamedTuple):
    word_starts: NDArray[np.int64]
    words: NDArray[np.int32]
    bearer_starts: NDArray[np.int64]
    bearers: NDArray[np.int32]


def open_index(map_file: Path, map_folder: Path) -> AddressIndex:
    """The index of an OpenStreetMap file. `map_folder` holds what is derived from that file alone."""

    def build(draft: Path) -> None:
        # Only an import needs osmium.
        from geo.addresses.extract import read_survey
        from geo.addresses.indexing import build_index

        save_index(build_index(read_survey(map_file)), draft)

    return load_or_build(
        map_folder / f"addresses-v{FORMAT_VERSION}-{lexicon().fingerprint}", load_index, build
    )


def save_index(index: AddressIndex, folder: Path) -> None:
    texts = {"texts": index.texts, "words": index.names.words, "label_format": index.label_format}
    (folder / _TEXTS).write_text(json.dumps(texts), "ascii")
    for arrays in (index.features, index.houses, index.traces):
        save_arrays(folder, arrays)
    save_arrays(folder, Spellings(*index.names.spellings, *index.names.bearers))


def load_index(folder: Path) -> AddressIndex:
    texts = json.loads((folder / _TEXTS).read_text("ascii"))
    word_starts, words, bearer_starts, bearers = load_arrays(folder, Spellings)
    return AddressIndex(
        texts["texts"],
        texts["label_format"],
        Names(texts["words"], Ragged(word_starts, words), Ragged(bearer_starts, bearers)),
        load_arrays(folder, Features),
        load_arrays(folder, Houses),
        load_arrays(folder, Traces),
    )
