import argparse

from crossdock.cli.options import add_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("run", metavar="RUN", help="the folder of a layout run that was given --current")
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--id", type=int, metavar="ID", help="the plan to reach (default: the recommended one)"
    )
    target.add_argument("--layout", metavar="FILE", help="instead: a layout file, such as an edited plan")
    parser.add_argument(
        "--step", type=int, required=True, metavar="DOORS", help="the most doors that a stage may change"
    )
    parser.add_argument(
        "--out", required=True, metavar="FILE", help="the CSV file of the stages; a page is written beside it"
    )
    parser.add_argument(
        "--stage",
        type=int,
        metavar="N",
        help="write only the layout after this stage, for --layout or --current",
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from crossdock.cli.closing import print_remarks, print_table
    from crossdock.commands.rollout import rollout
    from crossdock.files.writing import json_text
    from crossdock.reporting.rollout import answer, evidence, stage_table

    found = rollout(args.run, args.id, step=args.step, layout=args.layout, out=args.out, stage=args.stage)
    print_remarks(found.notes, found.warnings, {})
    if args.json:
        print(json_text(found.summary()))
        return 0
    print(answer(found), *evidence(found), "", sep="\n")
    if len(found.stages) > 1:
        print_table(*stage_table(found))
        print()
    if found.page is None:
        print(f"The layout after stage {args.stage}: {found.file}")
    else:
        sheets = ", with a sheet of changes for each stage" if len(found.stages) > 1 else ""
        print(f"Stages: {found.file}\nPage{sheets}: {found.page}")
    return 0
