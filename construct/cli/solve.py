"""`construct solve`."""

from argparse import Namespace

from construct.api.problem import solve
from construct.cli.console import print_json, say, warn
from construct.cli.sources import one_source


def run(arguments: Namespace) -> int:
    results = solve(one_source(arguments.problem).read(), arguments.method)
    if arguments.json:
        print_json(results.to_dict())
    else:
        say(repr(results))
        warn(results.warnings)
    return 0
