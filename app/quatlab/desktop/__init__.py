"""Starting quatlab from the desktop: its shortcut, and the launcher that the shortcut runs."""

# Windows' taskbar matches a window with its shortcut by this. Without it, both count as Python.
APPLICATION_ID = "quatlab"
