"""Logs that are not tables of text: bags, flight logs, arrays and clips, each read as a set of tracks."""
