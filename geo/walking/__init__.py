"""Meeting points, and the walks between them and people's doors."""

from geo.walking.points import Listed, MeetingKind, MeetingPoint, Walk

__all__ = ["Listed", "MeetingKind", "MeetingPoint", "Walk"]
