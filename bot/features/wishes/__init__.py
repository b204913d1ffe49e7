"""What members type in their own words: questions are answered, and changes shown back for a tap."""
