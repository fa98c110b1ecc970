"""Questions with random values: drawing the values, reading typed answers, and marking them."""
