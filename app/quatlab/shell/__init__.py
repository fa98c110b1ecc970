"""The window, its loop, and the check that it draws."""
