"""Where nodes go. A layout takes any ordered tree, as the parent of each node in preorder."""
