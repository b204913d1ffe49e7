"""Where in a query a name is said, and how well.

From each token a name is followed rightwards, one word at a time and in any order. The query is not
parsed first: in "9320 207" or "Rua 17 45" only the map can tell the street from the house.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from geo.addresses import costs
from geo.addresses.folding import is_han
from geo.addresses.lexicon import WordKind, lexicon
from geo.addresses.names import Names
from geo.addresses.tokens import Shape, Token
from geo.addresses.vocabulary import Guess

_COST_OF_OMITTING = {
    WordKind.TYPE: costs.MISSING_TYPE,
    WordKind.QUALIFIER: costs.MISSING_QUALIFIER,
    WordKind.TITLE: costs.MISSING_TITLE,
    WordKind.PARTICLE: costs.PARTICLE,
}
# A text that repeats a street's name over and over must not take long.
_MOST_MENTIONS = 100
_SHORTEST_PART = 3
_MOST_JOINED_WORDS = 5
_SHORTEST_JOIN_WITH_TYPO = 8


@dataclass(frozen=True)
class Mention:
    """`name` is said by the tokens from `start` up to `end`, but for its `missing` core words."""

    name: int
    start: int
    end: int
    slips: float
    missing: tuple[str, ...]
    missing_cost: float
    doubtful: bool

    @property
    def cost(self) -> float:
        return self.slips + self.missing_cost


class _Link(NamedTuple):
    """The tokens up to `end` say the name's words at `positions`."""

    cost: float
    positions: range
    end: int


def find_mentions(names: Names, tokens: Sequence[Token]) -> list[Mention]:
    """The likeliest first: those that say most, with fewest slips."""
    guesses = [names.vocabulary.guesses(tokens, start) for start in range(len(tokens))]
    by_word = [{guess.word: guess for guess in readings} for readings in guesses]
    mentions: list[Mention] = []
    for name in names.shortlist(tokens, guesses):
        mentions.extend(_Follower(name, names.spelling(name), tokens, by_word).mentions())
    mentions.sort(key=lambda mention: mention.cost - costs.ONE_TYPO * (mention.end - mention.start))
    return mentions[:_MOST_MENTIONS]


class _Follower:
    def __init__(
        self, name: int, words: tuple[str, ...], tokens: Sequence[Token], guesses: Sequence[dict[str, Guess]]
    ) -> None:
        self._name, self._words, self._tokens = name, words, tokens
        self._kinds = _kinds(words)
        self._core = [position for position, kind in enumerate(self._kinds) if kind is WordKind.CORE]
        self._links = [sorted(self._links_at(at, guesses[at]), key=_preference) for at in range(len(tokens))]

    def mentions(self) -> Iterator[Mention]:
        # Most names on the shortlist share only "Road" with the query.
        if any(
            position in link.positions for links in self._links for link in links for position in self._core
        ):
            for start, links in enumerate(self._links):
                if links and not _splits_a_number(self._tokens, start):
                    yield from self._follow(start)

    def _follow(self, start: int) -> Iterator[Mention]:
        """A mention for each point at which the name may end."""
        said: list[int] = []
        cost, doubtful, at = 0.0, False, start
        while at < len(self._tokens) and len(said) < len(self._words) and cost < costs.WORTH_SHOWING:
            if at > start and self._tokens[at].gap in (",", "&"):
                cost += costs.COMMA_INSIDE
            link = next(
                (link for link in self._links[at] if not set(link.positions).intersection(said)), None
            )
            if link is None:
                extra = _cost_of_extra(self._tokens, at)
                cost, doubtful, at = cost + extra, doubtful or extra >= costs.STRAY_WORD, at + 1
                continue
            if self._is_out_of_order(link.positions[0], said):
                cost, doubtful = cost + costs.OUT_OF_ORDER, doubtful or is_han(self._tokens[at].text)
            said.extend(link.positions)
            cost, at = cost + link.cost, link.end
            mention = self._mention(start, at, said, cost, doubtful)
            if mention and mention.cost < costs.WORTH_SHOWING:
                yield mention

    def _mention(self, start: int, end: int, said: list[int], cost: float, doubtful: bool) -> Mention | None:
        missing = tuple(self._words[position] for position in self._core if position not in said)
        if len(missing) == len(self._core) or _splits_a_number(self._tokens, end):
            return None
        if end - start == 1 and len(said) == 1:
            if _is_chance(self._tokens[start].text, cost, is_part=bool(missing)):
                return None
            doubtful |= self._tokens[start].shape is Shape.NUMBER and len(self._words) > 1
        omitted = (kind for position, kind in enumerate(self._kinds) if position not in said)
        cost += sum(_COST_OF_OMITTING.get(kind, 0.0) for kind in omitted)
        missing_cost = costs.MISSING_WORDS + costs.MISSING_SHARE * len(missing) / len(self._core)
        return Mention(self._name, start, end, cost, missing, missing_cost if missing else 0.0, doubtful)

    def _is_out_of_order(self, position: int, said: list[int]) -> bool:
        def keeps_its_place(at: int) -> bool:
            word = self._words[at]
            return is_han(word) or (self._kinds[at] is WordKind.CORE and not word.isdigit())

        return any(at > position and keeps_its_place(at) for at in said) and keeps_its_place(position)

    def _links_at(self, at: int, guesses: dict[str, Guess]) -> Iterator[_Link]:
        typed, shape, *_ = self._tokens[at]
        for position, word in enumerate(self._words):
            if guess := guesses.get(word):
                yield _Link(guess.cost, range(position, position + 1), guess.end)
            elif len(typed) == 1 and shape is Shape.WORD and word[0] == typed and len(self._core) > 1:
                yield _Link(costs.INITIAL, range(position, position + 1), at + 1)
        if shape is Shape.WORD and len(typed) > 1 and typed not in self._words:
            yield from self._joined_links(typed, at)

    def _joined_links(self, typed: str, at: int) -> Iterator[_Link]:
        """Maesglas for Maes Glas."""
        most_typos = int(len(typed) >= _SHORTEST_JOIN_WITH_TYPO)
        for first, joined in enumerate(self._words):
            if joined[0] != typed[0]:
                continue
            for last in range(first + 1, min(first + _MOST_JOINED_WORDS, len(self._words))):
                joined += self._words[last]
                if (typos := OSA.distance(typed, joined, score_cutoff=most_typos)) <= most_typos:
                    yield _Link(
                        costs.JOINED_OR_SPLIT + typos * costs.ONE_TYPO, range(first, last + 1), at + 1
                    )


def _is_chance(word: str, cost: float, *, is_part: bool) -> bool:
    """Any short word is one slip from some name, and "the" or "road" is a part of thousands."""
    if is_part:
        return cost > 0 or len(word) < _SHORTEST_PART or lexicon().kind(word) is not WordKind.CORE
    is_completed = cost == costs.CUT_SHORT and len(word) > _SHORTEST_PART + 1
    return cost >= costs.TYPO_IN_A_SHORT_WORD and not is_completed


def _preference(link: _Link) -> tuple[float, int]:
    """A link that explains more is worth a little more cost."""
    return link.cost - costs.ONE_TYPO * (link.end + len(link.positions)), link.positions[0]


@lru_cache(maxsize=1 << 14)
def _kinds(words: tuple[str, ...]) -> Sequence[WordKind]:
    """In North Street or The Avenue, a word that is usually an ornament is the name itself."""
    kinds = [lexicon().kind(word) for word in words]
    for stand_in in (WordKind.CORE, WordKind.TITLE, WordKind.QUALIFIER, WordKind.PARTICLE, WordKind.TYPE):
        if stand_in in kinds:
            lone_article = stand_in is WordKind.PARTICLE and len(words[kinds.index(stand_in)]) > 1
            promoted = (stand_in, WordKind.TYPE) if lone_article else (stand_in,)
            return [WordKind.CORE if kind in promoted else kind for kind in kinds]
    return kinds


def _splits_a_number(tokens: Sequence[Token], at: int) -> bool:
    """The 104 of 104-03 is no street."""
    if not 0 < at < len(tokens):
        return False
    return tokens[at].gap in "-/" and tokens[at - 1].shape is tokens[at].shape is Shape.NUMBER


def _cost_of_extra(tokens: Sequence[Token], at: int) -> float:
    word, shape, gap, _ = tokens[at]
    kind = lexicon().kind(word)
    if kind is WordKind.PARTICLE:
        return costs.PARTICLE
    follows_a_number = tokens[at - 1].shape is not Shape.WORD and shape is Shape.WORD
    mistyped_ordinal = gap in "-" and len(word) <= 3 and not is_han(word)
    if follows_a_number and (mistyped_ordinal or word in lexicon().ordinal_suffixes):
        return costs.LOOSE_END
    return costs.MISSING_TITLE if kind is WordKind.TITLE else costs.STRAY_WORD
