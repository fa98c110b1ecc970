"""Starting quatlab from the desktop: its shortcut, and the launcher that the shortcut runs."""
