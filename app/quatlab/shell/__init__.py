"""The window, its loop, menus and layout. It knows the pages only through their table."""
