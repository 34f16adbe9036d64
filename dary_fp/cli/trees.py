"""The commands that make, convert, measure and draw trees."""

import json
from collections.abc import Iterator
from functools import partial

import click

import dary_fp as dp
from dary_fp._internal.limits import check_size, natural
from dary_fp.cli import options, streams
from dary_fp.cli.sources import Source
from dary_fp.formats.text import WRITERS


@click.command()
@options.size
@click.option("--count", type=int, default=1, show_default=True, help="How many trees.")
@options.seed
@options.format
@options.output
def sample(
    d: int, n: int, count: int, seed: int | None, format: str | None, output: str | None
) -> None:
    """Draw uniform trees in linear time, without a history."""
    check_size(d, n)
    trees = dp.samples(d, n, natural(count, "count"), seed=streams.seed_or_drawn(seed))
    streams.put_trees(trees, format, output)


@click.command()
@partial(options.tree_file, may_be_replaced=True)
@click.option("--format", type=click.Choice(list(WRITERS)), required=True, help="What to write.")
@options.output
def convert(source: Source, format: str, output: str | None) -> None:
    """Write every tree of a file in another format."""

    def texts() -> Iterator[str]:
        yield from (dp.dumps(tree, format) for tree in source.trees())
        source.keep_from(output)  # once all is well, and before the file is replaced

    streams.put(texts(), output)


@click.command()
@options.tree_file
@click.option("--json", "as_json", is_flag=True, help="A JSON object a line, with the profile.")
@options.output
def stats(source: Source, as_json: bool, output: str | None) -> None:
    """Measure the shape of every tree of a file."""
    trees = source.trees()
    streams.put((_stats(tree, as_json) for tree in trees), output)


@click.command()
@options.tree_file
@options.index
@options.title
@options.output
def draw(
    source: Source,
    index: int | None,
    title: str | None,
    output: str | None,
) -> None:
    """Draw a tree, as text or in a .svg, .png or .pdf file."""
    streams.put_picture(source.tree(index), output, title)


def _stats(tree: dp.Tree, as_json: bool) -> str:
    facts = {"d": tree.d, "n": tree.n, "nodes": len(tree), "leaves": len(tree.leaves)}
    measures = facts | vars(dp.shape(tree))
    if as_json:
        return json.dumps(measures)
    return " ".join(f"{name}={value}" for name, value in measures.items() if isinstance(value, int))


COMMANDS = [sample, convert, stats, draw]
