"""Meeting points: how far a member walks, the points within that, and the organiser's own."""
