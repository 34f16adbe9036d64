"""The commands that make and read histories."""

import shlex
from pathlib import Path
from typing import Any

import click

import dary_fp as dp
from dary_fp import pictures
from dary_fp.cli import options, paths, process, streams
from dary_fp.cli.drawing import Look, is_a_picture, put_growth, put_picture
from dary_fp.cli.paths import PICTURE
from dary_fp.cli.sources import Source, history_in
from dary_fp.growth.histories.grow import check_growth
from dary_fp.growth.histories.growth import legs_of
from dary_fp.growth.histories.history import check_history
from dary_fp.growth.rules.definition import RuleLike
from dary_fp.growth.rules.table import as_reversible
from dary_fp.internal.checks import natural
from dary_fp.internal.errors import DaryError
from dary_fp.uniform.randomness import check_seed


@click.command()
@click.option("-d", type=int, help="Children of each internal node. With --initial, it is checked.")
@options.steps
@options.seed
@options.rule
@click.option(
    "--initial",
    metavar="TREES",
    type=paths.FILE,
    callback=paths.source,
    help="Start from the tree in this file, and not from the lone root.",
)
@options.index
@options.source_format
@options.resolve
@options.growth_output
def grow(
    d: int | None,
    n: int,
    seed: int | None,
    rule: RuleLike,
    initial: str | None,
    index: int | None,
    source_format: str | None,
    resolve: bool,
    save: str | None,
    format: str | None,
    output: str | None,
    **given: Any,
) -> None:
    """Grow a tree one node at a time, and print or draw it. A .gif animates the growth."""
    look = Look(**given).check(output, format == PICTURE, is_of_a_growth=True)
    if initial is not None:
        first = _first_tree(Source(initial, source_format, d, resolve), index)
    elif index is not None or source_format or resolve:
        raise DaryError("--index, --from and --resolve are for the file after --initial")
    elif d is None:
        raise click.UsageError("Missing option '-d'.")
    else:
        first = dp.Tree.leaf(d)
    check_growth(first.d, n, rule, first)
    if output and format == PICTURE:
        look.check_size(output, len(first) + first.d * n)
    h = dp.grow(first.d, n, seed=streams.seed_or_drawn(seed), rule=rule, initial=first)
    if save:
        dp.save(h, save)
    put_growth(h, format, output, look)


def _first_tree(source: Source, index: int | None) -> dp.Tree:
    if source.holds_a_growth():
        raise DaryError(
            f"--initial takes a file of trees, but {source.name} is a saved growth: "
            f"to go on as if it had not stopped, give its own seed to "
            f"dary-fp extend {shlex.quote(source.name)} -n N --seed S"
        )
    return source.tree(index)


@click.command()
@options.history_file
@options.steps
@options.seed
@options.saved_rule
@options.growth_output
def extend(
    history_file: str,
    n: int,
    seed: int | None,
    rule: RuleLike | None,
    save: str | None,
    format: str | None,
    output: str | None,
    **given: Any,
) -> None:
    """Take more steps of a saved growth. With its own seed, it goes on as if it had not stopped.

    --save may name HISTORY_FILE itself. It is written last, so a failure leaves it as it was.
    """
    look = Look(**given).check(output, format == PICTURE, is_of_a_growth=True)
    count, growth = natural(n, "n"), history_in(history_file, rule)
    if count:
        used = streams.seed_or_drawn(seed)
        if seed is None and process.has_a_terminal():
            _say_how_to_resume(growth)
        growth = growth.extend(count, seed=used)
    else:
        check_seed(seed)  # none is used, so the growth keeps its own
    put_growth(growth, format, output, look)
    if save:
        streams.flush()
        dp.save(growth, save)


def _say_how_to_resume(growth: dp.Growth) -> None:
    """The seed in the header need not be that of the last step, as after `rewind` or `history`."""
    if not isinstance(growth, dp.History):
        seed = legs_of(growth)[-1].seed
    elif growth.seed is None:
        return
    else:
        seed = growth.seed
        if growth.n and growth.rewind(-2).extend(1, seed=seed) != growth:
            return
    process.say(f"dary-fp: this is a new branch; --seed {seed} goes on as if it had not stopped")


@click.command()
@options.history_file
@options.saved_rule
@options.at
@options.format
@options.labels
@options.frame_seconds
@options.output
def replay(
    history_file: str,
    rule: RuleLike | None,
    at: int | None,
    format: str | None,
    output: str | None,
    **given: Any,
) -> None:
    """Replay a saved growth, and print a tree of it."""
    look = Look(**given).check(output, format == PICTURE, is_of_a_growth=True)
    put_growth(
        history_in(history_file, rule).rewind(-1 if at is None else at), format, output, look
    )


@click.command()
@options.history_file
@options.saved_rule
@click.option("--step", type=int, required=True, metavar="K", help="From tree K to tree K + 1.")
@options.labels
@options.title
@options.output
def explain(
    history_file: str, rule: RuleLike | None, step: int, output: str | None, **given: Any
) -> None:
    """Show every stage of one step, as text or in a .svg, .png, .pdf or .tex file."""
    look = Look(**given).check(output, is_a_picture(output), is_of_a_growth=False)
    put_picture(
        check_history(history_in(history_file, rule), "explain").explain(step), output, look
    )


@click.command()
@options.tree_file
@options.index
@click.option(
    "--save",
    metavar="FILE",
    type=paths.FILE,
    required=True,
    callback=paths.history_destination,
    help="Write it here.",
)
@options.seed
@options.bijection
def history(
    source: Source,
    index: int | None,
    save: str,
    seed: int | None,
    rule: RuleLike,
) -> None:
    """Sample a uniform history that ends in a given tree."""
    tree = source.tree(index)
    as_reversible(rule, tree.d, "history_of")
    dp.save(dp.history_of(tree, seed=streams.seed_or_drawn(seed), rule=rule), save)


@click.command()
@options.history_file
@options.saved_rule
@click.option("--start", type=int, default=0, metavar="K", help="The first tree to show.")
@click.option("--stop", type=int, metavar="K", help="The last tree to show.")
@options.title
@options.page_output
def play(
    history_file: str,
    rule: RuleLike | None,
    start: int,
    stop: int | None,
    title: str | None,
    output: str | None,
) -> None:
    """Write a web page that plays a history, stage by stage."""
    h, name = check_history(history_in(history_file, rule), "the player"), Path(history_file).name
    title = title or ("A growing tree" if name == "-" else name)
    page = pictures.to_html(h, start=start, stop=stop, title=title)
    streams.put([page.removesuffix("\n")], output)


COMMANDS = [grow, extend, replay, explain, history, play]
