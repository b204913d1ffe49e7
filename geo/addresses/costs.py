"""What each departure from a name as mapped costs. A match's score is 1 less the sum of its costs.

A few departures are never accepted silently, whatever they cost: the match then needs confirmation.
"""

# Thresholds: a match below the first two may be `found`, and one above the last two is not shown.
MAX_FOUND_COST = 0.2
MAX_FOUND_HOUSE_COST = 0.26  # that the number exists on the street is evidence for the street
AMBIGUITY_MARGIN = 0.04  # a second match this close to the best makes the search ambiguous
MAX_COST = 0.48
MAX_COST_ABOVE_BEST = 0.15

# Words.
ONE_TYPO = 0.08
TYPO_IN_A_SHORT_WORD = 0.13
TWO_TYPOS = 0.18
TWO_TYPOS_IN_A_SHORT_WORD = 0.27
TYPO_IN_A_STREET_TYPE = 0.05
WRONG_FIRST_LETTER = 0.03
TYPO_THAT_IS_A_WORD = 0.14  # who types Milton on a map that has a Milton seldom means Hilton
PREFIX_ONLY = 0.14
INITIAL = 0.1
SAME_SOUND = 0.045
JOINED_OR_SPLIT = 0.045

# Names.
MISSING_TYPE = 0.07
MISSING_QUALIFIER = 0.12
MISSING_TITLE = 0.06
MISSING_TOWN = 0.08
MISSING_FIRST_NAME = 0.135
MISSING_WORDS = 0.16
MISSING_SHARE = 0.35  # times the share of the name that is missing
PARTICLE = 0.015
OUT_OF_ORDER = 0.1
COMMA_INSIDE = 0.045
ORDINAL_SUFFIX = 0.05
UNKNOWN_WORD = 0.25
FURTHER_UNKNOWN_WORD = 0.08

# House numbers.
OTHER_FORM_OF_NUMBER = 0.05
OTHER_PART_OF_HOUSE = 0.09
STREET_WITHOUT_NUMBERS = 0.1
ESTIMATED_NUMBER = 0.13
NUMBER_NOT_PLACED = 0.15
NUMBER_OUT_OF_RANGE = 0.18
NUMBER_OR_NAME = 0.115
NUMBER_APART = 0.1
FURTHER_NUMBER = 0.1

# Context: the rest of the query.
INSIDE = 0.02
BESIDE = 0.045
NEARBY = 0.09
UNVERIFIED = 0.045
UNKNOWN_BUILDING = 0.12
BEFORE_A_STREET = 0.2  # all that stands there, together: it is the name of a shop or a school
BEFORE_A_POSTCODE = 0.42
ELSEWHERE = 0.25
COARSER_THAN_ASKED = 0.1
MINOR_LANDMARK = 0.06
OTHER_NAME = 0.045
UNIT_IGNORED = 0.045
STREETS_ONLY_NEAR = 0.06
POSTCODE_FOR_STREET = 0.03
