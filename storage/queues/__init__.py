"""Repositories for the durable queues of updates, messages and jobs, and for the ids of sent messages."""
