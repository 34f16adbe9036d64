"""What the laws need to know of any value: what it was before a map ran, and what it equals."""
