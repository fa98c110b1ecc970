"""Builds draw lists: plain data that says what a picture holds, with no OpenGL."""
