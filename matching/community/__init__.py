"""Plans a whole community at once. `planner` explains how."""

from matching.community.planner import plan_community

__all__ = ["plan_community"]
