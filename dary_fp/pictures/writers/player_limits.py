"""How much of a history one page of the player can hold, and what to do about more."""

from dary_fp.growth.histories.growth import rule_of
from dary_fp.growth.histories.history import History
from dary_fp.internal.errors import DaryError

MAX_STEPS = 200
MAX_PLAYED_NODES = 5_000  # in the last tree
MAX_TOTAL_NODES = 320_000  # in all the trees together, which keeps the page under 3 MB


def check_range(h: History, start: int, stop: int) -> None:
    """Refuse too much, and name the longest range from `start` that fits."""
    if not (cause := _excess(h, start, stop)):
        return
    advice = []
    stops = range(start + 1, min(stop, start + MAX_STEPS) + 1)
    if end := max((k for k in stops if not _excess(h, start, k)), default=None):
        advice.append(f"The range start={start}, stop={end} fits (--start {start} --stop {end})")
    if _nodes(h, stop) > MAX_PLAYED_NODES:
        advice.append(_for_large_trees(h, start))
    raise DaryError(". ".join([cause, *advice]))


def _nodes(h: History, k: int) -> int:
    return len(h[0]) + h.d * k


def _excess(h: History, start: int, stop: int) -> str:
    """Which limit the range is past, if any."""
    limit = "past the player's limit of"
    if stop - start > MAX_STEPS:
        return f"{stop - start:,} steps is {limit} {MAX_STEPS}"
    if (last := _nodes(h, stop)) > MAX_PLAYED_NODES:
        return f"tree {stop} has {last:,} nodes, {limit} {MAX_PLAYED_NODES:,}"
    total = (stop - start + 1) * (_nodes(h, start) + last) // 2
    if total > MAX_TOTAL_NODES:
        return f"these trees have {total:,} nodes together, {limit} {MAX_TOTAL_NODES:,}"
    return ""


def _for_large_trees(h: History, start: int) -> str:
    last = (MAX_PLAYED_NODES - _nodes(h, 0)) // h.d
    reach = f"No range can go past tree {last}" if last >= 0 else "No range can be played"
    file = "FILE --rule MODULE:NAME" if rule_of(h).is_own else "FILE"
    film = f"save the whole growth as a .gif (dary-fp draw {file} -o growth.gif)"
    if not h.n:
        return f"{reach}: {film}"
    k = min(max(start, last), h.n - 1)
    one_step = f"draw one step with h.explain({k}) (dary-fp explain {file} --step {k} -o step.svg)"
    return f"{reach}: {one_step}, or {film}"
