"""Print the tables of docs/performance.md, and then every target, as a ratio within this run.

    python tests/benchmarks/run.py [SECTION ...]

It takes about 15 minutes and 3 GB. A time is the best of several warm runs. Unless stated, d = 3.
"""

import os
import platform
import sys

import numba
import numpy as np
from measuring import print_targets
from of_first_calls import first_calls
from of_growths import depths, folds, futures, going_on, growing, on_links
from of_histories import editing, histories, lopsided
from of_terms import terms, weighted_terms
from of_testing import bounded_heights, comparing
from of_trees import catalan_families, persistence, sampling, text_and_pictures
from units import MILLION

import dary_fp as dp

if __name__ == "__main__":
    sections = sampling, growing, on_links, lopsided, persistence, histories, futures
    sections += editing, folds, depths, going_on
    sections += terms, weighted_terms, bounded_heights, catalan_families, comparing
    sections += first_calls, text_and_pictures
    versions = f"numpy {np.__version__}, numba {numba.__version__}"
    print(f"Python {platform.python_version()}, {versions}, {os.cpu_count()} cores")
    dp.shape(dp.grow(3, 2 * MILLION).tree)  # load what is compiled
    for section in sections:
        if section.__name__ in (sys.argv[1:] or [section.__name__]):
            section()
    print_targets()
