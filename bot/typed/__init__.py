"""Times, numbers and choices as people type them, in the chat or in a spreadsheet."""
