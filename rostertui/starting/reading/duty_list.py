"""The layout with a row for each duty: a date, a name and a shift, in any order."""

from dataclasses import replace

from rostertui.model.faults import Fault
from rostertui.sheets.layout import CODE, LAST_DAY, NAME, START, Block, Layout
from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.corrections import Corrections, Question
from rostertui.starting.reading.dating import Clues
from rostertui.starting.reading.days import is_date
from rostertui.starting.reading.list_columns import ListColumns, list_fields
from rostertui.starting.reading.list_dates import FEWEST_ROWS, list_datings
from rostertui.starting.reading.proposal import Candidate
from rostertui.starting.reading.view import View, line_name
from rostertui.starting.reading.vocabulary import name_likeness, says


def _proposal(
    view: View, block: Block, columns: ListColumns, corrections: Corrections
) -> Candidate:
    name_column = next(column for column, field in block.lines.items() if field == NAME)
    others = [
        column
        for column in block.passed
        if columns.may_be_names(column)
        and not columns.respells(column, name_column)
        and not says(columns.headings[column], words.NAME_PART)
        and corrections.verdict(line_name(False, column)) is None
    ]
    repeated = len(block.dates) > 1.2 * len(set(block.dates.values()))
    fit = min(1, 0.3 + columns.as_names(name_column)) * 0.75 ** len(others)
    fit *= (0.98 if repeated else 0.6) * (1 if len(block.lines) > 1 else 0.6)
    heading = columns.headings[name_column]
    fit *= 0.3 if name_likeness(heading) == 1 and not says(heading, words.NAME_HEADING) else 1
    message = "This column may hold names too, and is left out. Is that right?"
    places = (view.place(column, min(block.dates)) for column in others)
    questions = [Question("lines", Fault(place, message)) for place in places]
    for column in (column for column, field in block.lines.items() if field == LAST_DAY):
        block = replace(block, last_days=columns.last_days(column))
        message = "These are taken for last days, which are worked too. Is that right?"
        unsaid = not says(columns.headings[column], words.END_HEADING)
        place = view.place(column, min(block.dates))
        questions.append(Question("lines", Fault(place, message), grave=unsaid))
        for row in sorted(columns.texts[column].keys() - block.last_days.keys())[:1]:
            message = "This is not read as a last day, so its row is for one day. Is that right?"
            questions.append(Question("cells", Fault(view.place(column, row), message)))
    if len(times := [c for c in sorted(block.passed) if columns.holds_times(c)]) > 1:
        message = "These times are left out. Is that right?"
        questions.append(Question("lines", Fault(view.place(times[0], min(block.dates)), message)))
    for column in (c for c, field in block.lines.items() if field == CODE):
        if not (columns.holds_codes(column) or corrections.verdict(line_name(False, column))):
            message = "This column is taken for the shifts. Is that right?"
            questions.append(
                Question("lines", Fault(view.place(column, min(block.dates)), message))
            )
    if not {CODE, START} & set(block.lines.values()):
        message = "This column may hold the shifts, and is left out. Is that right?"
        questions += [
            Question("lines", Fault(view.place(column, min(block.dates)), message))
            for column in sorted(block.passed.keys() - others)
            if columns.may_be_shifts(column)
            and corrections.verdict(line_name(False, column)) is None
        ]
    return Candidate(Layout("list", (block,)), fit, len(block.dates), questions)


def propose_list(view: View, clues: Clues, corrections: Corrections) -> Candidate | None:
    """From the first column of dates."""
    for column, (dates, last_days, questions), in_weeks in list_datings(view, clues):
        if len(dates) < FEWEST_ROWS or len(set(dates.values())) < 3:
            continue
        columns = ListColumns(view, column, dates)
        if fields := list_fields(columns, corrections):
            passed = dict.fromkeys(columns.texts.keys() - fields.keys(), "not used")
            block = Block(view.sheet.name, False, column, dates, lines=fields, passed=passed)
            block = replace(block, last_days=last_days, in_weeks=in_weeks)
            proposal = _proposal(view, block, columns, corrections)
            is_bare = not (in_weeks or any(map(is_date, view.lines[column].values())))
            fit = proposal.fit * (0.85 if is_bare and not last_days else 1)
            return replace(proposal, fit=fit, questions=[*questions, *proposal.questions])
    return None
