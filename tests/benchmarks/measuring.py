"""Timing, and the printing of tables and targets as Markdown."""

import os
import subprocess
import sys
import time
import tracemalloc

_targets = []


def seconds(work, *arguments, repeats=3, **options):
    """The best of several runs."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work(*arguments, **options)
        best = min(best, time.perf_counter() - start)
    return best


def each(work, count):
    """The time of one call in a loop, which passes its index."""
    return seconds(lambda: [work(i) for i in range(count)], repeats=7) / count


def fresh_process(script, **environment):
    """The number that a script prints."""
    command = [sys.executable, "-c", f"import time, dary_fp as dp\n{script}"]
    return float(subprocess.check_output(command, env=os.environ | environment))


def peak_gigabytes(script):
    """A child's ru_maxrss starts from its parent's, so the peak is read from Linux itself."""
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    return fresh_process(f"{script}\n{peak}") / 1e6


def span(time):
    if time >= 1:
        return f"{time:.1f} s"
    return f"{time * 1e3:.3g} ms" if time >= 1e-3 else f"{time * 1e6:.3g} µs"


def table(*headings):
    print()
    row(*headings)
    print("|---" * len(headings) + "|")


def row(*cells):
    """A float is a time."""
    texts = (span(cell) if isinstance(cell, float) else cell for cell in cells)
    print(f"| {' | '.join(texts)} |", flush=True)


def target(work, figure, limit):
    _targets.append((work, f"{figure:.3g}", f"{limit:g}" + ", **missed**" * bool(figure > limit)))


def print_targets():
    table("Target", "Figure", "At most")
    for cells in _targets:
        row(*cells)


def allocated(work):
    """Bytes kept, and bytes at the peak."""
    tracemalloc.start()
    kept = work()
    sizes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del kept
    return sizes
