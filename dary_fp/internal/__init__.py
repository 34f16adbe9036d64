"""Checks and plumbing. Nothing here knows what a tree is."""
