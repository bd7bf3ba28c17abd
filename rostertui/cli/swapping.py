"""What `swap` does and prints."""

from pathlib import Path
from typing import Any

from rostertui.cli.printing import mention, mention_notes, print_json, say, shell_word
from rostertui.jobs import replanning
from rostertui.jobs.comparing import changes_by_person
from rostertui.jobs.exchanges import Exchange
from rostertui.jobs.saving import check_roster_target, save_rosters
from rostertui.jobs.swapping import SwapRequest
from rostertui.jobs.ward import Ward
from rostertui.model.faults import Misread, refuse, refuse_argument
from rostertui.model.problem import edited
from rostertui.model.words import counted, listed

_MOST_OFFERS = 15


def swap(
    path: Path, duty: str, partners: list[str], out: Path | None, as_json: bool, force: bool
) -> int:
    if out and not partners:
        raise refuse_argument("with", "No swap is named.", "Say with whom, such as --with Bo.")
    posted = Ward.load(path).roster()
    if out:
        check_roster_target(out, force)
    try:
        request = SwapRequest(posted, duty, replanning.today())
    except Misread as error:
        raise refuse("", error.message, error.cure) from None
    if not posted.verdict.valid:
        broken = counted(len(posted.verdict.broken), "rule")
        mention(f"Note: the roster already breaks {broken}. A swap may break no more.")
    try:
        found = [request.judge(partners)] if partners else request.offers
    except Misread as error:
        raise refuse_argument("with", error.message, error.cure) from None
    if out and found[0].works:
        _save(request, found[0], out, force)
    if as_json:
        print_json({"duty": request.title, "swaps": [_record(request, each) for each in found]})
    elif partners:
        _print_verdict(request, found[0], out)
    else:
        _print_offers(request)
    return int(not any(each.works for each in found))


def _save(request: SwapRequest, exchange: Exchange, out: Path, force: bool) -> None:
    swapped, posted = request.applied(exchange), request.posted
    others = (each for each in posted.ward.rosters if each.roster != swapped.roster)
    kept = [] if out.suffix.lower() == ".csv" else list(others)
    mention_notes(save_rosters([*kept, swapped], out, len(kept), force, posted.roster))


def _changes(request: SwapRequest, exchange: Exchange) -> dict[str, list[str]]:
    before = request.posted.roster
    return changes_by_person(request.problem, before, edited(before, exchange.proposal.changes))


def _record(request: SwapRequest, exchange: Exchange) -> dict[str, Any]:
    return {
        "with": request.partners(exchange),
        "kind": exchange.kind,
        "allowed": exchange.works,
        "reasons": request.reasons(exchange),
        "effect": exchange.proposal.effect,
        "changes": _changes(request, exchange),
    }


def _print_verdict(request: SwapRequest, exchange: Exchange, out: Path | None) -> None:
    proposal = exchange.proposal
    say(*(f"{name}: {'; '.join(mine)}" for name, mine in _changes(request, exchange).items()))
    if exchange.works:
        say(f"Yes: this breaks no rule. Effect: {proposal.effect}.")
        marked = ", with the change marked" if out and out.suffix.lower() == ".xlsx" else ""
        say(f"Wrote {out}{marked}." if out else "To make it, add -o OUT.xlsx.")
    else:
        say("No:", *(f"- {reason}" for reason in request.reasons(exchange)))
        if out:
            say("Nothing was written.")


def _print_offers(request: SwapRequest) -> None:
    working = [each for each in request.offers if each.works]
    say(
        f"Who could have {request.title}, best first:"
        if working
        else f"Nobody can have {request.title}."
    )
    for exchange in working[:_MOST_OFFERS]:
        flags = " ".join(f"--with {shell_word(each)}" for each in request.partners(exchange))
        takes = " takes it" if exchange.kind == "take" else ""
        say(f"- {exchange.proposal.title}{takes}: {exchange.proposal.effect}.", f"    {flags}")
    if len(working) > _MOST_OFFERS:
        say(f"- and {len(working) - _MOST_OFFERS} more; --json lists them all.")
    offered = {each.partners[0] for each in working}
    refused = [each for each in request.offers if each.partners[0] not in offered]
    if near := [each.proposal for each in refused if not each.barred]:
        say("Who could not:", *(f"- {each.title}: {each.objections[0]}" for each in near))
    if barred := [request.problem.people[each.partners[0]].name for each in refused if each.barred]:
        say(f"Not available: {listed(barred, most=999)}.")
