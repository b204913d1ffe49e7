"""From an OpenStreetMap file to a walking network and its meeting points."""
