"""Reasons for being alone, where sparse tables do not hold the near misses."""

from collections.abc import Mapping, Sequence

import numpy as np

from matching.community.parts.planner import PART_MEMBERS
from matching.community.parts.splitting import features_of, split
from matching.commuter import Commuter, Id
from matching.cores import Cores
from matching.kernel import Integers
from matching.network import NetworkSource
from matching.plan import Cause, Reason
from matching.reasons import Explainer
from matching.search.instance import commuter_instance

# Smaller than a planned part, since these are held beside the sparse tables.
PART_BYTES = 12e6


def with_near_misses(
    reasons: Mapping[int, Reason],
    members: Sequence[Commuter[Id]],
    source: NetworkSource,
    stranded_weight: float,
) -> dict[int, Reason]:
    """On sparse tables, whoever would be late seems too far, and more flexibility seems not to help.

    So each member who has a reason is also explained on the full tables of their own part.
    """

    def fits(part: Integers) -> bool:
        return source.table_bytes([members[it] for it in part]) <= PART_BYTES

    def explain(part: Integers) -> dict[int, Reason]:
        near = [members[it] for it in part]
        network = source.recipe(near)()
        explainer = Explainer(near, network, commuter_instance(near, network), stranded_weight)
        return {it: explainer.reason(number) for number, it in enumerate(part.tolist()) if it in reasons}

    parts = split(features_of(members), np.ones(len(members), np.int32), PART_MEMBERS, fits)
    found = Cores().map(explain, [part for part in parts if not reasons.keys().isdisjoint(part.tolist())])
    return {member: _nearest(reasons[member], near) for part in found for member, near in part.items()}


def _nearest(overall: Reason, near: Reason) -> Reason:
    is_timing = (overall.cause, near.cause) == (Cause.TOO_FAR, Cause.TIMES)
    return Reason(near.cause if is_timing else overall.cause, near.help or overall.help)
