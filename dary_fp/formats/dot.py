"""`dot`, for Graphviz, with nodes named by position. Output only."""

from dary_fp.trees import trusted
from dary_fp.trees.tree import Tree


def write(tree: Tree) -> str:
    parents = trusted.ancestry(tree)[0].tolist()
    internal = (node for node, symbol in enumerate(tree.code) if symbol == "1")
    return "\n".join(
        [
            "digraph tree {",
            "  graph [ordering=out];",
            '  node [shape=circle, label="", width=0.15];',
            "  edge [arrowhead=none];",
            "  0;",
            *(f"  {parents[node]} -> {node};" for node in range(1, len(tree))),
            *(f"  {node} [style=filled, fillcolor=black];" for node in internal),
            "}",
        ]
    )
