"""The entry point, which gathers the commands and turns errors into exit codes."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer
from typer import Option

from rostertui.cli.options import examples
from rostertui.model.faults import InputError
from rostertui.version import VERSION

COMMANDS = (
    "open",
    "new",
    "wishes",
    "check",
    "solve",
    "compare",
    "export",
    "swap",
    "replan",
    "convert",
    "generate",
)


app = typer.Typer(
    help="Rosters from a spreadsheet: a handful that keep every hard rule, to choose from.",
    epilog=examples(
        "open",
        "new march.xlsx --month 2027-03",
        "open march.xlsx",
        "solve march.xlsx -o roster.xlsx",
    ),
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rostertui {VERSION}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


for _name in COMMANDS:
    app.add_typer(import_module(f"rostertui.cli.commands.{_name}").app)


def collect_garbage_seldom() -> None:
    """Nearly all that is loaded stays in use, so looking through it only makes pauses."""
    gc.set_threshold(20_000, 5, 100)


def main() -> None:
    collect_garbage_seldom()
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an ASCII terminal must not fail on a name
    try:
        app(prog_name="rostertui")
    except InputError as error:
        from rostertui.cli.printing import print_faults

        print_faults(error, as_json="--json" in sys.argv)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("ROSTERTUI_DEBUG"):
            raise
        from rostertui.jobs.crash import report_crash

        print(report_crash(error), file=sys.stderr)
        sys.exit(3)
    finally:
        gc.freeze()  # or leaving takes half a second
