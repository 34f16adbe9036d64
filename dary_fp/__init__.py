"""Uniform random d-ary trees, grown by Marckert's bijection, as persistent values.

In a d-ary tree, each node is a leaf or has exactly `d` children. The tree's *size* `n` is its
number of internal nodes, which are those with children. `help(Tree)` says how nodes are named.

>>> sample(3, 4, seed=7).n  # one uniform tree
4
>>> [tree.n for tree in grow(3, 4, seed=7)]  # a tree that grows, and is uniform at every step
[0, 1, 2, 3, 4]

    To                              See
    get random trees                sample, samples, survey, grow
    take one step by hand           enlarge, reduce, explain
    count, list and measure         count, all_trees, rank, shape, exact_law
    read and write                  loads, dumps, read_trees; save and load, for a growth
    get random expressions          sample_term
    get paths and triangulations    the module families
    draw                            the module pictures
    test with Hypothesis            the modules strategies and laws
    use numpy or networkx           the module interop
    follow the paper, literally     the module reference

Ask for one name at a time, as in `help(sample)`. Examples may leave out the import of our names.
The modules above are imported at their first use, and `maps` has the paper's bijections as values.
Every other module is private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from dary_fp import errors as errors
from dary_fp import maps
from dary_fp.bijections.bijection import Bijection
from dary_fp.bijections.binary import remy_enlarge, remy_reduce, third_enlarge, third_reduce
from dary_fp.bijections.cut import cut, uncut
from dary_fp.bijections.root import add_root, remove_root
from dary_fp.bijections.rotate import rotate, unrotate
from dary_fp.formats.history_file import load, save
from dary_fp.formats.text import dumps, loads, read_trees
from dary_fp.growth.histories.explanation import Explanation, explain
from dary_fp.growth.histories.given_steps import apply_step
from dary_fp.growth.histories.grow import grow, survey_histories
from dary_fp.growth.histories.growth import Growth
from dary_fp.growth.histories.history import History, replay
from dary_fp.growth.histories.past import history_of
from dary_fp.growth.histories.random_steps import random_step
from dary_fp.growth.rules.domains import all_edge_marked, all_leaf_marked, all_steps
from dary_fp.growth.rules.exact import exact_law, transitions
from dary_fp.growth.rules.haas_stephenson import haas_stephenson
from dary_fp.growth.rules.marckert import enlarge, reduce
from dary_fp.growth.rules.step import Step
from dary_fp.internal import display as _display
from dary_fp.internal import released as _released
from dary_fp.internal.errors import DaryError, Doubt
from dary_fp.trees.forest import Forest, is_excursion, leaf_sequence
from dary_fp.trees.marked import EdgeMarked, LeafMarked
from dary_fp.trees.shape import Shape, shape
from dary_fp.trees.tree import Tree
from dary_fp.trees.words import Word
from dary_fp.uniform.counting import all_trees, count, rank, unrank
from dary_fp.uniform.sampling import sample, samples
from dary_fp.uniform.surveys import survey
from dary_fp.uniform.terms import all_terms, count_terms, sample_term, sample_terms

__version__ = "1.8.0"
__all__ = [
    "Bijection",
    "DaryError",
    "Doubt",
    "EdgeMarked",
    "Explanation",
    "Forest",
    "Growth",
    "History",
    "LeafMarked",
    "Shape",
    "Step",
    "Tree",
    "Word",
    "add_root",
    "all_edge_marked",
    "all_leaf_marked",
    "all_steps",
    "all_terms",
    "all_trees",
    "apply_step",
    "count",
    "count_terms",
    "cut",
    "dumps",
    "enlarge",
    "exact_law",
    "explain",
    "grow",
    "haas_stephenson",
    "history_of",
    "is_excursion",
    "leaf_sequence",
    "load",
    "loads",
    "maps",
    "random_step",
    "rank",
    "read_trees",
    "reduce",
    "remove_root",
    "remy_enlarge",
    "remy_reduce",
    "replay",
    "rotate",
    "sample",
    "sample_term",
    "sample_terms",
    "samples",
    "save",
    "shape",
    "survey",
    "survey_histories",
    "third_enlarge",
    "third_reduce",
    "transitions",
    "uncut",
    "unrank",
    "unrotate",
]

_ON_DEMAND = "families", "interop", "laws", "pictures", "reference", "strategies"

if TYPE_CHECKING:
    from dary_fp import families as families
    from dary_fp import interop as interop
    from dary_fp import laws as laws
    from dary_fp import pictures as pictures
    from dary_fp import reference as reference
    from dary_fp import strategies as strategies
else:  # a type checker that saw this would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return sorted({*globals(), *_ON_DEMAND})


_display.draw_with(lambda: _import_module("dary_fp.pictures.writers.notebook"))
_released.restore_old_paths()
