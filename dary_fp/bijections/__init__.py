"""The bijections of the paper, each beside its inverse."""
