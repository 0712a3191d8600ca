"""crossdock serve"""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        default=".",
        metavar="FOLDER",
        help="the site's files and runs (default: this folder)",
    )
    parser.add_argument("--port", type=int, metavar="N", help="default: 8350, or the next that is free")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="default: this machine only. On any other address a secret token is needed",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(args: argparse.Namespace) -> int:
    from crossdock.app.serving import serve

    serve(args.folder, port=args.port, host=args.host, browser=not args.no_browser)
    return 0
