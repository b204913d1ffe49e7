"""Plans a community that is too large for one table, part by part. `planner` explains how."""

from matching.community.parts.planner import Goals, plan_in_parts

__all__ = ["Goals", "plan_in_parts"]
