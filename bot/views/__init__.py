"""Plain values in, text and keyboards out."""
