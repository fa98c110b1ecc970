"""What every page is built from: its base class, its input, and the shared parts of its picture."""
