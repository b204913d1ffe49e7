"""One file per conversation: each handler reads an update, calls a use case and picks a view."""
