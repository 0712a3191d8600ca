import argparse

from crossdock.cli.layout import close_layout
from crossdock.cli.options import add_search, search_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_search(parser, "layout", seconds=5)


def run(args: argparse.Namespace) -> int:
    from crossdock.commands.demo import demo

    return close_layout(demo(**search_options(args)), args)
