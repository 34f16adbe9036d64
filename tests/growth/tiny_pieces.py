"""The kernel's properties, with pieces so small that every edit meets a seam.

Their size is compiled in, so `test_kernel.py` runs this in a process, and a cache, of its own.
"""

import sys
from importlib.util import module_from_spec, spec_from_file_location

import dary_fp as dp
from tests.helpers import GROWTHS, LOPSIDED, ROOT, comb, compiling, lopsided


def main():
    name = "dary_fp.growth.engines.kernel.pool"
    spec = spec_from_file_location(name, ROOT / f"{name.replace('.', '/')}.py")
    pool = sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(pool)
    pool.ROOM, pool.FILL = 64, 3

    from tests.growth.kernel_checks import assert_the_kernel_folds_like_enlarge

    for d, rule in GROWTHS:
        histories = [dp.grow(d, 400, seed=d, rule=rule)]
        histories += [h for kind in LOPSIDED for h in lopsided(d, 90, kind, rule)]
        for h in histories:
            assert_the_kernel_folds_like_enlarge(h)
        for tree in dp.all_trees(d, 3 if d < 5 else 1):
            for step in dp.all_steps(d, tree.n):
                h = dp.history_of(tree, seed=1, rule=rule).append(step)
                assert_the_kernel_folds_like_enlarge(h, tree)
        for tree in (histories[0].tree, comb(d, 200, "left"), comb(d, 200, "right")):
            found = []
            for always in (False, True):
                with compiling(always):
                    h = dp.history_of(tree, seed=1, rule=rule)
                    found.append((h, h.births().tolist()))
            assert found[0] == found[1]
    print(sys.modules["dary_fp.growth.engines.kernel.splay"].FILL)
