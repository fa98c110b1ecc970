"""The workspaces and their pages, by name: the command line needs them without loading any."""

WORKSPACES = {
    "Inspect": ("inspect", "diagnose", "calculator"),
    "Compose": ("steps", "keyframes", "relations"),
    "Camera": ("fly", "symptoms"),
    "Lessons": ("library", "lesson"),
    "Recordings": ("log", "live", "crowd"),
}
PAGES = tuple(page for pages in WORKSPACES.values() for page in pages)
