"""An organiser's spreadsheet becomes personal invitation links, each of which joins with one tap."""
