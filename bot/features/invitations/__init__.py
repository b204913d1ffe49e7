"""/invite: members bring in others, and hear when one of them fits."""
