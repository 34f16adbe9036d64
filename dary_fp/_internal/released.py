"""The private paths that released pickles name. Each must stay importable for good.

A pickle also names the module that defines each public class and function. When one of those
moves, or one of the paths below, add its old module to `_MOVED`.

    trees.marked      EdgeMarked._at, LeafMarked._at
    growth.packed     _from_bytes, OutOfRange
    growth.history    from_packed, _Trees
"""

import sys

from dary_fp._internal import errors

_MOVED = {"dary_fp.errors": errors}

sys.modules.update(_MOVED)
