"""The commands and their options."""

import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from rostertui.jobs.methods import DEFAULT_KEEP, DEFAULT_SECONDS, METHODS, REPLAN_SECONDS
from rostertui.model.faults import InputError
from rostertui.starting.kinds import KINDS
from rostertui.version import VERSION


def _examples(*lines: str) -> str:
    return "\b\nExamples:\n" + "\n".join(f"  rostertui {line}" for line in lines)


def _choices(described: dict[str, str]) -> str:
    return "\b\n" + "\n".join(f"  {name:16} {text}" for name, text in described.items())


app = typer.Typer(
    help="Rosters from a spreadsheet: a handful that keep every hard rule, to choose from.",
    epilog=_examples(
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

File = Annotated[
    Path, Argument(metavar="FILE", help="A workbook, a CSV folder or a published instance.")
]
Destination = Annotated[
    Path, Argument(metavar="DEST", help="A .xlsx workbook or, with no ending, a CSV folder.")
]
Out = Annotated[
    Path, Option("--out", "-o", help="A .xlsx workbook, or .csv with a line for each shift.")
]
Force = Annotated[bool, Option("--force", help="Replace a file that exists.")]
Json = Annotated[bool, Option("--json", help="Print JSON on standard output.")]
Seconds = Annotated[float, Option("--time", metavar="SECONDS", help="How long to search.")]
Work = Annotated[
    float | None,
    Option(help="In place of --time, so that a seed repeats exactly. One is about a second."),
]
Seed = Annotated[int, Option(help="Another seed gives other results.")]
Threads = Annotated[int | None, Option(help="How many cores to use.  [default: all]")]
Fairness = Annotated[
    str | None, Option(metavar="linear|squared", help="Add the fairness term to an NRP instance.")
]
Month = Annotated[str | None, Option(metavar="YYYY-MM", help="The month to roster.")]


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


@app.command("open", epilog=_examples("open", "open march.xlsx", "open --sample ward"))
def open_ui(
    file: Annotated[
        Path | None, Argument(metavar="[FILE]", help="With no file: a picker and the samples.")
    ] = None,
    sample: Annotated[
        str | None, Option(metavar="NAME", help=f"One of: {', '.join(KINDS)}.")
    ] = None,
) -> None:
    """Search, compare, adjust and export in the terminal."""
    from rostertui.tui.launch import launch

    raise typer.Exit(launch(file, sample))


@app.command(
    epilog=f"Templates:\n\n{_choices(KINDS)}\n\n"
    + _examples(
        "new march.xlsx --month 2027-03",
        "new april.xlsx --from march-roster.xlsx",
        "new march.xlsx --from ours.xlsx --code D=7:00-19:00 --code F=off",
    )
)
def new(
    file: Destination,
    month: Month = None,
    template: Annotated[
        str | None, Option(metavar="NAME", help="The kind of ward.  [default: ward]")
    ] = None,
    earlier: Annotated[
        Path | None, Option("--from", help="Last month's export, or a roster of your own.")
    ] = None,
    code: Annotated[
        list[str] | None,
        Option(metavar="CODE=MEANING", help="For your own roster: times, hours, leave or off."),
    ] = None,
    force: Force = False,
) -> None:
    """Write a workbook to fill in."""
    from rostertui.cli import making

    making.new(file, month, template, earlier, code or [], force)


@app.command(epilog=_examples("check march.xlsx", "check march.xlsx --rosters rosters.csv --json"))
def check(
    file: File,
    json: Json = False,
    rosters: Annotated[Path | None, Option(help="Judge the rosters in this .csv instead.")] = None,
    fairness: Fairness = None,
) -> None:
    """List the input's problems, and judge any roster in it."""
    from rostertui.cli import judging

    raise typer.Exit(judging.check(file, rosters, fairness, json))


@app.command(
    epilog=f"Methods:\n\n{_choices(METHODS)}\n\n"
    + _examples(
        "solve march.xlsx -o roster.xlsx",
        "solve march.xlsx -o r.csv --time 60 --weights wishes=3 --json",
    )
)
def solve(
    file: File,
    out: Out,
    method: Annotated[str, Option(metavar="NAME", help="See below.")] = "auto",
    time: Seconds = DEFAULT_SECONDS,
    work: Work = None,
    seed: Seed = 0,
    threads: Threads = None,
    keep: Annotated[int, Option(help="The most rosters to keep.")] = DEFAULT_KEEP,
    weights: Annotated[
        str | None, Option(metavar="a=1,b=2", help="Ask for the one best roster by these weights.")
    ] = None,
    no_warm_start: Annotated[
        bool, Option("--no-warm-start", help="Run sweep or exact on CP-SAT alone.")
    ] = False,
    fairness: Fairness = None,
    json: Json = False,
    force: Force = False,
) -> None:
    """Search for rosters, and write them to a file."""
    from rostertui.cli import searching
    from rostertui.jobs.solving import Options

    options = Options(
        method, time, work, seed, threads, keep, searching.read_weights(weights), not no_warm_start
    )
    raise typer.Exit(searching.solve(file, out, options, fairness, json, force))


@app.command(
    epilog=_examples('replan march-roster.xlsx -o changed.xlsx --absent "Ada Alder: 14..16"')
)
def replan(
    file: Annotated[
        Path,
        Argument(metavar="FILE", help="An export, with the posted roster on its Roster sheet."),
    ],
    out: Out,
    absent: Annotated[
        list[str] | None, Option(metavar='"NAME: PERIOD"', help="A new absence. May be repeated.")
    ] = None,
    first: Annotated[
        str | None,
        Option(
            "--from",
            metavar="DATE",
            help="The first day that may change.  [default: the absence's]",
        ),
    ] = None,
    time: Seconds = REPLAN_SECONDS,
    work: Work = None,
    seed: Seed = 0,
    threads: Threads = None,
    json: Json = False,
    force: Force = False,
) -> None:
    """Mend a posted roster with as few changes as possible."""
    from rostertui.cli import searching
    from rostertui.jobs.solving import Options

    options = Options(time=time, work=work, seed=seed, threads=threads)
    raise typer.Exit(searching.replan(file, out, absent or [], first, options, json, force))


@app.command(
    epilog=_examples(
        "compare roster.xlsx:1 roster.xlsx:4", "compare posted.xlsx changed.xlsx --json"
    )
)
def compare(
    a: Annotated[
        str,
        Argument(metavar="A", help="FILE, or FILE:NUMBER. Both are judged by this one's rules."),
    ],
    b: Annotated[str, Argument(metavar="B", help="The same, or a .csv of rosters.")],
    json: Json = False,
) -> None:
    """Show how two rosters differ, and who gains and loses."""
    from rostertui.cli import judging

    judging.compare(a, b, json)


@app.command(
    epilog=_examples(
        "export roster.xlsx -o third.xlsx --roster 3", "export roster.xlsx -o calendars --ics"
    )
)
def export(
    file: File,
    out: Out,
    roster: Annotated[
        int | None, Option(metavar="NUMBER", help="Which to show.  [default: the Roster sheet's]")
    ] = None,
    ics: Annotated[
        bool,
        Option("--ics", help="Write a calendar for each person, in the folder OUT or beside it."),
    ] = False,
    force: Force = False,
) -> None:
    """Write a workbook's roster afresh, or as calendars."""
    from rostertui.cli import judging

    raise typer.Exit(judging.export(file, out, roster, ics, force))


@app.command(
    epilog=_examples(
        "convert march.xlsx march-csv", "convert Instance1.txt one.xlsx --fairness linear"
    )
)
def convert(
    source: Annotated[Path, Argument(metavar="SOURCE", help="Anything that FILE may be.")],
    destination: Destination,
    fairness: Fairness = None,
    force: Force = False,
) -> None:
    """Turn any input into a workbook or a CSV folder."""
    from rostertui.cli import making

    making.convert(source, destination, fairness, force)


@app.command(
    epilog=f"Kinds:\n\n{_choices(KINDS)}\n\n"
    + _examples("generate large-hospital big.xlsx --people 150 --demand 0.8 --seed 2")
)
def generate(
    kind: Annotated[str, Argument(metavar="KIND", help="See below.")],
    destination: Destination,
    people: int | None = None,
    areas: int | None = None,
    days: int | None = None,
    month: Month = None,
    demand: Annotated[float | None, Option(help="Demand as a share of the staff, 0 to 1.")] = None,
    absence: Annotated[float | None, Option(help="The chance of an absence.")] = None,
    fixed: Annotated[
        float | None, Option(help="The chance of a fixed shift (large-hospital).")
    ] = None,
    dislike: Annotated[float | None, Option(help="The chance of a wish or a dislike.")] = None,
    seed: Seed = 0,
    force: Force = False,
) -> None:
    """Make up a problem, with invented people."""
    from rostertui.cli import making
    from rostertui.starting.generators import Recipe
    from rostertui.starting.new import read_month

    start = read_month(month) if month else Recipe.start
    making.generate(
        kind,
        destination,
        Recipe(people, areas, days, seed, start, demand, absence, fixed, dislike),
        force,
    )


def main() -> None:
    # Nearly all that is loaded stays in use, so looking through it for garbage only makes pauses.
    gc.set_threshold(20_000, 5, 100)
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
