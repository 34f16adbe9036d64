"""The built-in rules, and the passage from what a user gives as `rule` to its definition."""

from typing import Literal, TypeAlias

from dary_fp.bijections.bijection import Bijection
from dary_fp.growth.rules import binary, haas_stephenson, marckert, nested, shuffled
from dary_fp.growth.rules.definition import Own, Reversible, Rule, RuleLike
from dary_fp.internal.errors import DaryError, brief

_DEFINITIONS: tuple[Rule, ...] = (
    marckert.RULE,
    binary.REMY,
    binary.THIRD,
    shuffled.RULE,
    haas_stephenson.RULE,
    nested.RULE,
)
RULES = {rule.name: rule for rule in _DEFINITIONS}
BIJECTIONS = {rule.name: rule for rule in _DEFINITIONS if isinstance(rule, Reversible)}

# For type checkers, which cannot read the table.
BijectionName: TypeAlias = Literal["marckert", "remy", "third"]
PlainName: TypeAlias = Literal["shuffled", "haas-stephenson", "nested"]

# No name may be added here: users' bijections and files could have any other since release 1.1.
_RESERVED = ("marckert", "remy", "third", "haas-stephenson")

AS_A_FILM = 'use dary-fp draw FILE -o growth.gif, or pictures.save(g, "growth.gif") in Python'

# What needs a bijection, and what to do in its place under any other rule.
_INSTEAD = {
    "apply_step": "for a random step, use grow(d, 1, rule=..., initial=tree).tree",
    "append": "for a random step, use g.extend(1)",
    "then": "for random steps, use g.extend(count)",
    "steps": "such a growth is fixed by its seeds, and save keeps it",
    "replay": "grow gives such a growth again from its seed, and load from its file",
    "history_of": "to go on from a tree, use grow(d, n, rule=..., initial=tree), or --initial",
    "explain": "to see what step k does, compare two trees with g.origins(k, k + 1)",
    "follow": "to find a node in a later tree, use g.origins(start, stop) or g.depths",
    "backward": "leave it out, for the law of the next tree",
    "histories": "draw a seed for grow, with st.builds",
    "the player": f"to see such a growth move, {AS_A_FILM}",
}


def as_rule(rule: RuleLike, d: int, n: int = 0) -> Rule:
    """The rule with this name or this bijection, which must exist at arity `d` up to size `n`."""
    definition: Rule
    if isinstance(rule, Bijection):
        definition = built_in(rule) or Own(name=rule.name, bijection=rule)
        if definition.is_own and rule.name in _RESERVED:
            raise DaryError(f"{rule.name!r} names a built-in rule: give yours another name")
    elif callable(rule):
        raise DaryError(
            f"a rule needs its inverse, so {brief(rule)} will not do: give maps.enlarge, "
            f"maps.remy, maps.third or your own Bijection(forward, backward). To learn whether "
            f"a step with no inverse is uniform, give it to exact_law"
        )
    elif isinstance(rule, str) and rule in RULES:
        definition = RULES[rule]
    else:
        raise DaryError(
            f"unknown rule {brief(rule)}: choose from {', '.join(RULES)}, or give a Bijection"
        )
    definition.check(d, n)
    return definition


def as_reversible(rule: RuleLike, d: int, needed_by: str) -> Reversible:
    """`as_rule`, where only a bijection will do."""
    if not isinstance(definition := as_rule(rule, d), Reversible):
        raise no_bijection(definition.name, needed_by)
    return definition


def no_bijection(name: str, needed_by: str) -> DaryError:
    return DaryError(
        f"{needed_by} needs a bijection, such as {', '.join(BIJECTIONS)}, but the rule {name!r} is "
        f"no bijection: {_INSTEAD[needed_by]}"
    )


def built_in(bijection: object) -> Reversible | None:
    """The built-in rule that is this bijection, if any."""
    return next((rule for rule in BIJECTIONS.values() if rule.bijection == bijection), None)
