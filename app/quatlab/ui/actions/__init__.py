"""Actions: what a menu item, a button or a key does. Those here apply to many pages."""
