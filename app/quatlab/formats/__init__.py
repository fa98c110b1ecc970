"""Reading and writing each format of file and stream."""
