"""A calendar for each person."""

import datetime as dt
import uuid

from icalendar import Calendar, Event

from rostertui.model.problem import Problem, Roster
from rostertui.model.words import file_names, identity

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "rostertui")


def calendars(problem: Problem, roster: Roster) -> dict[str, bytes]:
    """File names and their content."""
    files = {}
    names = file_names((person.name for person in problem.people), ".ics")
    for name, person, line in zip(names, problem.people, roster, strict=True):
        calendar = Calendar()
        calendar.add("prodid", "-//rostertui//EN")
        calendar.add("version", "2.0")
        calendar.add(
            "x-wr-calname", f"{person.name} - {problem.title}" if problem.title else person.name
        )
        for day, duties in enumerate(line):
            for position, post in enumerate(duties):
                calendar.add_component(_event(problem, person.name, day, position, post))
        files[name] = calendar.to_ical()
    return files


def _event(problem: Problem, name: str, day: int, position: int, post: int) -> Event:
    shift = problem.shifts[problem.shift_of(post)]
    area = problem.areas[problem.area_of(post)]
    date, event = problem.calendar.date(day), Event()
    # The id leaves the shift out, so that importing a re-plan updates the day's event.
    event.add("uid", f"{uuid.uuid5(_NAMESPACE, f'{identity(name)} {date} {position}')}@rostertui")
    event.add("dtstamp", dt.datetime.now(dt.UTC))
    event.add(
        "summary", f"{shift.name or shift.code}, {area}" if area else shift.name or shift.code
    )
    if area:
        event.add("location", area)
    if shift.start is None or shift.end is None:
        event.add("dtstart", date)
        event.add("dtend", date + dt.timedelta(1))
        return event
    for field, minute in ("dtstart", shift.start), ("dtend", shift.end):
        moment = problem.calendar.moment(day, minute)
        event.add(field, moment.astimezone(dt.UTC) if moment.tzinfo else moment)
    return event
