"""Sheets with a line for each post: which lines are posts, and which texts are people."""

from own_sheets import (
    MARCH,
    PEOPLE,
    POSTS,
    asked,
    on,
    posts,
    read,
    truth,
    turned,
    worked,
)

INITIALS = dict(zip(PEOPLE, ["AB", "SL", "CC", "DD", "EE", "FF", "GG"], strict=True))


def by_initials(rows):
    def short(cell):
        return "/".join(map(INITIALS.get, cell.split(", "))) if isinstance(cell, str) else cell

    return [rows[0], *([*map(short, row)] for row in rows[1:])]


def on_leave(theirs):
    return {r[:2] for r in theirs.duties.iter_rows() if theirs.suggestions[r[2]].kind == "leave"}


def test_a_posts_column_may_come_before_the_dates():
    rows = [[night, "-", date, *rest] for date, *rest, night in posts()]
    assert worked(read(rows)) == truth(codes=POSTS)
