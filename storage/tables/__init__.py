"""The schema. Every module here defines its tables on `base.metadata`."""
