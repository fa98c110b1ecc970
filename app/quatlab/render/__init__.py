"""Turns a draw list into pixels, with OpenGL 3.3 core."""
