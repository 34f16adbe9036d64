"""The wait for numba, in a fresh process."""

from measuring import (
    fresh_process,
    row,
    table,
    target,
)

COMB = "dp.Tree.from_code('1' * 10_000 + '0' * 10_001)"


MIXED_CALLS = [
    "dp.grow(2, 10_000, seed=1, rule='nested').tree",
    "dp.grow(1, 200_000, seed=1, rule='nested').tree",
    f"dp.grow(2, 2000, seed=1, rule='nested', initial={COMB}).tree",
    f"dp.history_of({COMB}, seed=1, rule='remy').extend(5000, seed=1).heights()",
    f"dp.grow(2, 5000, seed=1, rule='haas-stephenson', initial={COMB}).heights()",
    "dp.grow(3, 8000, seed=1).births()",
    "dp.grow(3, 10**5, seed=1).heights()",
    "dp.grow(1000, 200, seed=1).tree",
    "dp.grow(3, 300_000, seed=1, rule='shuffled').births()",
    "dp.history_of(dp.sample(2, 15_000, seed=1), seed=1, rule='third')",
    "dp.shape(dp.sample(2, 900_000, seed=1))",
    "dp.interop.to_contour(dp.sample(5000, 390, seed=1))",
]


OTHER_WORK = [
    "list(dp.grow(2, 300, seed=2, rule='nested')), dp.grow(3, 1500, seed=2).heights()",
    "list(dp.grow(2, 3000, seed=2, rule='nested')), dp.grow(3, 50_000, seed=2).tree",
]


def first_calls():
    """Each call in a fresh process, after small work and after large, against its second time."""

    def timed(call, before):
        return fresh_process(f"{before}\nstart = time.time(); {call}; print(time.time() - start)")

    table("A call", "Warm", "First in a process", "After small work", "After large work")
    loading = "dp.internal.jit.switch.is_on = True"
    load = min(timed("dp.grow(3, 20).tree", loading) for _ in range(3))
    for call in MIXED_CALLS:
        timed(call, loading)  # which fills numba's cache
        warm = timed(call, f"{loading}; {call}")
        times = [timed(call, before) for before in ("", *OTHER_WORK)]
        row(f"`{call.replace(COMB, 'comb')}`", warm, *times)
        name = f"`{call.replace(COMB, 'comb')}`, at worst ÷ (2 warm + 3 loads)"
        target(name, max(times) / (2 * warm + 3 * load), 1)
    row("a load of numba", load, "", "", "")
