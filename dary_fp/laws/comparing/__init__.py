"""What the laws need to know of any value: what it was before a map ran, and what it equals.

`snapshot.py` answers the first question, and gives back an ordinary value. `equality.py` answers
the second, and knows nothing of snapshots. Keep it so: a verdict must not depend on where a pair
stands, and `tests/laws/test_equality.py` checks that.
"""
