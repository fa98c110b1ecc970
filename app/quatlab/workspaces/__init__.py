"""The workspaces, one folder each, and the application that holds their pages."""
