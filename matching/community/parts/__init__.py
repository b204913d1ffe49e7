"""Plans a community that is too large for one table, part by part. `planner` explains how."""

from matching.community.parts.planner import Goals, plan_in_parts
from matching.community.parts.reasons import with_near_misses

__all__ = ["Goals", "plan_in_parts", "with_near_misses"]
