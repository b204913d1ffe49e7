"""`carpool demo`: the real bot against the local Bot API server, among generated neighbours."""
