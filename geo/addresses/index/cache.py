"""Saves and loads the address index in a map's cache folder, so that it is built once."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo.addresses.index.address_index import AddressIndex, Features, Houses, Traces
from geo.addresses.index.names import NameIndex
from geo.addresses.index.ragged import RaggedArray
from geo.addresses.text.lexicon import lexicon
from geo.cache import load_arrays, load_or_build, save_arrays

# Raise this whenever a change would index the same file differently. An edited language file needs no raise.
FORMAT_VERSION = 2
_TEXTS = "texts.json"


class Spellings(NamedTuple):
    """The arrays of a `NameIndex` as they are saved. The class and its fields name the files."""

    word_starts: NDArray[np.int64]
    words: NDArray[np.int32]
    bearer_starts: NDArray[np.int64]
    bearers: NDArray[np.int32]


def open_index(map_file: Path, map_folder: Path) -> AddressIndex:
    """The index of an OpenStreetMap file. `map_folder` holds what is derived from that file alone."""

    def build(draft: Path) -> None:
        # Only an import needs osmium.
        from geo.addresses.index.builder import build_index
        from geo.addresses.index.osm_reader import read_records

        save_index(build_index(read_records(map_file)), draft)

    return load_or_build(
        map_folder / f"addresses-v{FORMAT_VERSION}-{lexicon().fingerprint}", load_index, build
    )


def save_index(index: AddressIndex, folder: Path) -> None:
    texts = {"texts": index.texts, "words": index.names.words, "label_format": index.label_format}
    (folder / _TEXTS).write_text(json.dumps(texts), "ascii")
    for arrays in (index.features, index.houses, index.traces):
        save_arrays(folder, arrays)
    save_arrays(folder, Spellings(*index.names.spellings, *index.names.features))


def load_index(folder: Path) -> AddressIndex:
    texts = json.loads((folder / _TEXTS).read_text("ascii"))
    word_starts, words, feature_starts, features = load_arrays(folder, Spellings)
    return AddressIndex(
        texts["texts"],
        texts["label_format"],
        NameIndex(texts["words"], RaggedArray(word_starts, words), RaggedArray(feature_starts, features)),
        load_arrays(folder, Features),
        load_arrays(folder, Houses),
        load_arrays(folder, Traces),
    )
