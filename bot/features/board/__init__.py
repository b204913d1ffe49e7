"""The pinned board of free seats and wanted rides in a community's Telegram group."""
