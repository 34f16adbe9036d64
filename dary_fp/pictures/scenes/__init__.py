"""What is shown: each kind of value as a `Figure`, which is a list of shapes."""
