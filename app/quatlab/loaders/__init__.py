"""The registry of loaders: what kind of file something is, and how to read it."""
