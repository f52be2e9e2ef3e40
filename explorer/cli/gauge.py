"""What `distance` and `inspect` do with `--gauge`."""

from typing import Any

import click
from click.core import ParameterSource

from explorer.cli import options, output
from explorer.cli.status import Status, leave
from explorer.cli.text.subsystem import print_subsystems
from explorer.codes.subsystem import SubsystemCode, as_subsystem
from explorer.errors import Interrupted
from explorer.formats.claims import compare_distance
from explorer.workflows.resolve import only_one
from explorer.workflows.subsystem import SubsystemDistance, inspect_subsystem, subsystem_distance

_SHARED = {"gauge", "spec", "hx", "hz", "db", "time_limit", "threads", "as_json"}
_SEARCHING = ("method", "seed", "both_sides", "claim")


def distance(ctx: click.Context) -> None:
    given = _parameters(ctx, "memory", "witnesses", "fresh", *_SEARCHING)
    settings, files = {name: given[name] for name in _SEARCHING}, given["witnesses"]
    if files:
        settings |= {"witness_files": files, "index_base": options.witness_base(given["spec"])}
    if (codes := _load(given))[1:] and files:
        raise click.UsageError(f"--witness is for one code, but there are {len(codes)}")
    results: list[SubsystemDistance] = []
    try:
        with output.working(given["time_limit"], given["threads"], given["memory"]) as budget:
            for code in codes:
                results.append(_compared(subsystem_distance(code, budget=budget, **settings)))
    except Interrupted as interrupt:
        results.append(interrupt.partial)
        raise
    finally:
        if results:
            print_subsystems(results, len(codes) > 1, given["as_json"])
    if not all(result.settled for result in results):
        leave(Status.UNDECIDED)


def inspect(ctx: click.Context) -> None:
    given = _parameters(ctx)
    code = only_one(_load(given), "CODE")
    with output.working(given["time_limit"], given["threads"]) as budget:
        result = inspect_subsystem(code, budget=budget)
    print_subsystems([_compared(result)], False, given["as_json"])


def _parameters(ctx: click.Context, *more: str) -> dict[str, Any]:
    """The command's parameters, if all that were given apply to a subsystem code."""
    for option in ctx.command.params:
        name = option.name or ""
        foreign = name in ctx.params and name not in _SHARED.union(more)
        if foreign and ctx.get_parameter_source(name) is ParameterSource.COMMANDLINE:
            reason = (
                "subsystem codes are not stored"
                if name == "store"
                else "it is not for subsystem codes"
            )
            raise click.UsageError(f"{option.opts[0]} does not go with --gauge: {reason}")
    return ctx.params


def _load(given: dict[str, Any]) -> list[SubsystemCode]:
    codes = options.load_codes(given["spec"], given["hx"], given["hz"], given["db"], gauge=True)
    return [as_subsystem(code) for code in codes]


def _compared(result: SubsystemDistance) -> SubsystemDistance:
    """Warn if the code's file gave another distance."""
    if result.dressed:
        compare_distance(result.code, result.dressed.d_lower, result.dressed.d_upper)
    return result
