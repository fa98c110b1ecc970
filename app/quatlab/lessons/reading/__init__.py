"""Reading the tables of a lesson file, and checking them."""
