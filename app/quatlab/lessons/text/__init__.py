"""The words and mathematics of a lesson: their markup, their live values, and their layout."""
