"""Shared Dear ImGui widgets, actions and the theme. Nothing here knows any one page."""
