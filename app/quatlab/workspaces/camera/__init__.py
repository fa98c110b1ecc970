"""The Camera workspace."""
