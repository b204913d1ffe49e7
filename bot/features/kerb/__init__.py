"""At the kerb: lateness, pickups, the moving car, and trips that did not happen."""
