"""What each departure from a name as mapped costs. A match's score is 1 less the sum of its costs.

A few departures are never made unasked, whatever they cost: they mark the match as doubtful.
"""

# The verdict.
SURE = 0.2
SURE_OF_A_MAPPED_HOUSE = 0.26  # that the number exists on the street is evidence for the street
MARGIN = 0.04  # a rival this close makes the choice a person's
WORTH_SHOWING = 0.48
WORTH_SHOWING_BESIDE_BEST = 0.15

# Words.
ONE_TYPO = 0.08
TYPO_IN_A_SHORT_WORD = 0.13
TWO_TYPOS = 0.18
TWO_TYPOS_IN_A_SHORT_WORD = 0.27
TYPO_IN_A_STREET_TYPE = 0.05
WRONG_FIRST_LETTER = 0.03
TYPO_THAT_IS_A_WORD = 0.14  # who types Milton on a map that has a Milton seldom means Hilton
CUT_SHORT = 0.14
INITIAL = 0.1
SAME_SOUND = 0.045
JOINED_OR_SPLIT = 0.045

# Names.
MISSING_TYPE = 0.07
MISSING_QUALIFIER = 0.12
MISSING_TITLE = 0.06
MISSING_TOWN = 0.08
MISSING_WORDS = 0.16
MISSING_SHARE = 0.35  # times the share of the name that is missing
PARTICLE = 0.015
OUT_OF_ORDER = 0.1
COMMA_INSIDE = 0.045
LOOSE_END = 0.05
STRAY_WORD = 0.25
FURTHER_STRAY_WORD = 0.08

# House numbers.
OTHER_FORM_OF_NUMBER = 0.05
OTHER_PART_OF_HOUSE = 0.09
STREET_WITHOUT_NUMBERS = 0.1
ESTIMATED_NUMBER = 0.13
NUMBER_NOT_PLACED = 0.15
NUMBER_OUT_OF_RANGE = 0.22
NUMBER_OR_NAME = 0.115
NUMBER_APART = 0.1
FURTHER_NUMBER = 0.1

# Surroundings.
INSIDE = 0.02
BESIDE = 0.045
NEARBY = 0.09
UNCHECKED = 0.045
UNKNOWN_BUILDING = 0.12
ELSEWHERE = 0.25
COARSER_THAN_ASKED = 0.1
LESSER_PLACE = 0.06
OTHER_NAME = 0.045
UNIT_IGNORED = 0.045
STREETS_ONLY_NEAR = 0.06
POSTCODE_FOR_STREET = 0.03
