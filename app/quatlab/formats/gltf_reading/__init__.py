"""Reading glTF 2.0 by its specification: its nodes and clips, and then its meshes, materials and skins."""
