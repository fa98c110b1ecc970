"""Camera poses, the rigs that move them, and view and projection matrices."""
