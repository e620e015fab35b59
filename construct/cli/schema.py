"""`construct schema`."""

from argparse import Namespace

from construct.cli.console import print_json
from construct.statements.schema import schema


def run(arguments: Namespace) -> int:
    print_json(schema())
    return 0
