"""The Recordings workspace."""
