"""The private paths that released pickles name. Each must stay importable for good.

A pickle names the module that defines each public class and function, and also:

    trees.tree                   _from_bits
    trees.marked                 EdgeMarked._at, LeafMarked._at
    bijections.bijection         _composed
    bijections.paired            _cut, _uncut, _rotate, _remy, _third
    families.*                   the two functions of each map
    growth.histories.steps       _from_bytes, OutOfRange
    growth.histories.growth      of_seed, of_legs
    growth.histories.history     of_steps
    growth.histories.slices      sliced

When one of these moves, its old path goes below.
"""

import sys
from importlib import import_module
from types import ModuleType

# Modules that have moved whole.
_MODULES = {
    "bijections.enlarge": "growth.rules.marckert",
    "growth.domains": "growth.rules.domains",
    "growth.exact": "growth.rules.exact",
    "growth.explanation": "growth.histories.explanation",
    "growth.haas_stephenson": "growth.rules.haas_stephenson",
    "growth.packed": "growth.histories.steps",
    "growth.past": "growth.histories.past",
    "growth.slices": "growth.histories.slices",
    "growth.step": "growth.rules.step",
    "growth.surveys": "growth.histories.grow",
}
# Names that have gone their own ways.
_NAMES = {
    "formats.source.Doubt": "internal.errors.Doubt",
    "growth.history.History": "growth.histories.history.History",
    "growth.history.replay": "growth.histories.history.replay",
    "growth.history.from_packed": "growth.histories.history.of_steps",
    "growth.history.grow": "growth.histories.grow.grow",
    "growth.history._Trees": "growth.histories.slices.sliced",
    "growth.rules.apply_step": "growth.histories.given_steps.apply_step",
    "growth.rules.table.apply_step": "growth.histories.given_steps.apply_step",
    "growth.histories.steps.apply_step": "growth.histories.given_steps.apply_step",
    "growth.histories.steps.random_step": "growth.histories.random_steps.random_step",
}


def restore_old_paths() -> None:
    """Called once, when the package is imported."""
    for old, new in _MODULES.items():
        sys.modules[f"dary_fp.{old}"] = import_module(f"dary_fp.{new}")
    for old, new in _NAMES.items():
        (was, old_name), (now, name) = (f"dary_fp.{path}".rsplit(".", 1) for path in (old, new))
        module = sys.modules.setdefault(was, ModuleType(was))
        setattr(module, old_name, getattr(import_module(now), name))
