"""Road tables of only the legs that some car could drive: which those are, and how they are stored."""
