"""Mean heights against n, as Markdown: √n for uniform trees, n^(1/d) for Haas–Stephenson's.

python tests/benchmarks/heights.py
"""

from concurrent.futures import ProcessPoolExecutor
from math import log10, pi, sqrt
from operator import attrgetter
from statistics import mean, stdev

import dary_fp as dp

D = 3


def inserted_height(n, seed):
    return dp.haas_stephenson(D, n, seed=seed).height


def estimate(values):
    return f"{mean(values):.1f} ± {stdev(values) / sqrt(len(values)):.1f}"


if __name__ == "__main__":
    print("| n | Uniform | ÷ limit | Exponent | Haas–Stephenson | Exponent |")
    print("|---|---|---|---|---|---|")
    before = None
    with ProcessPoolExecutor() as pool:
        for n in (10**2, 10**3, 10**4, 10**5, 10**6):
            uniform = dp.survey(attrgetter("height"), D, n, 2000, seed=n, executor=pool)
            inserted = list(pool.map(inserted_height, [n] * 100, range(100)))
            means = mean(uniform), mean(inserted)
            slopes = [f"{log10(means[i] / before[i]):.2f}" if before else "" for i in (0, 1)]
            ratio = means[0] / sqrt(2 * pi * (D * n + 1) / (D - 1))
            cells = f"{n:,}", estimate(uniform), f"{ratio:.3f}", slopes[0]
            print("|", " | ".join([*cells, estimate(inserted), slopes[1]]), "|", flush=True)
            before = means
