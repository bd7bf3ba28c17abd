"""What wards keep around their grids, in the copy for April of a sheet for March 2027."""

import datetime as dt
import random
from pathlib import Path

import pytest
import xlsxwriter
from their_sheets import PEOPLE, THEIRS, code, days_of, fill, given_back, on, scored, texts

SHIFTS = {"D": "Day", "L": "Late", "N": "Night"}


def keep(rows, name="Plan"):
    with xlsxwriter.Workbook(THEIRS, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet(name)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def lines(dates):
    return [[name, *(code(p, date).strip(".") for date in dates)] for p, name in enumerate(PEOPLE)]


def posts():
    rows = ([date, *(", ".join(on(shift, date)) for shift in SHIFTS)] for date in days_of(3))
    return [["Date", *SHIFTS], *rows]


def test_who_was_away_in_the_old_month_is_cleared():
    rows = posts()
    rows[0].append("Not available")
    for row in rows[5:]:
        row.append("Ada Alder")
    keep(rows)
    sheet, _, notes = given_back(scored())
    assert set(texts(sheet["E"])) == {"Not available", None}
    assert "Plan!E6: What was typed here for the old days is cleared (27 cells in all)." in notes


def test_a_vacancys_shifts_are_cleared_and_a_caption_over_a_day_is_named():
    caption, vacancy = [None, None, None, "Fire drill"], ["Vacant", "", "N", "N"]
    keep([["Ward 3"], caption, ["Name", *days_of(3)], *lines(days_of(3)), vacancy])
    sheet, _, notes = given_back(scored())
    assert set(texts(sheet[9])) == {"Vacant", None}
    assert 'Plan!D2: "Fire drill" is left as it was. Check that it still holds.' in notes


def test_totals_beside_the_names_are_counted_again():
    def nights(name, month):
        return sum(name in on("N", date) for date in days_of(month))

    rows = posts()
    for row, name in zip(rows[1:], PEOPLE, strict=False):
        row += [None, name, nights(name, 3)]
    keep(rows)
    sheet, _, _ = given_back(scored())
    counted = texts(sheet["G"][1:6])
    assert counted == [nights(name, 4) for name in PEOPLE] != [nights(name, 3) for name in PEOPLE]


def test_the_days_that_lead_into_the_month_are_those_before_the_new_one():
    def total(person, month):
        return sum(code(person, date) != "." for date in days_of(month))

    dates = days_of(2)[-3:] + days_of(3)
    rows = [[*row, total(person, 3)] for person, row in enumerate(lines(dates))]
    keep([["Name", *dates, "Shifts"], *rows])
    sheet, _, _ = given_back(scored())
    shown = days_of(3)[-3:] + days_of(4)
    assert [cell.value.date() for cell in sheet[1][1:-1]] == shown
    assert texts(sheet[2]) == [*(text or None for text in lines(shown)[0]), total(0, 4)]


def test_the_weekdays_initials_tell_the_language():
    may = days_of(5)
    weekdays = [None, *("LMMJVSD"[date.weekday()] for date in may)]
    keep([["Planning Mai 2027"], weekdays, ["Nom", *range(1, 32)], *lines(may)])
    assert given_back(scored(6))[0]["A1"].value == "Planning Juin 2027"


def test_weeks_with_their_own_weekdays_and_chinese_numbers():
    rows = [["2027年3月"]]
    for start, number in zip(range(0, 28, 7), "一二三四", strict=True):
        week = days_of(3)[start : start + 7]
        heading = f"第{number}周（3月{week[0].day}日—3月{week[-1].day}日）"
        weekdays = [None, *(f"星期{name}" for name in "一二三四五六日")]
        rows += [[heading], weekdays, ["姓名", *week], *lines(week), []]
    keep([*rows, [None, None, "签名"]])
    sheet, _, _ = given_back(scored())
    headings = [text for text in texts(sheet["A"]) if text and text.startswith("第")]
    assert (headings[0], headings[-1]) == ("第一周（4月1日—4月4日）", "第五周（4月26日—4月30日）")
    assert set(texts(sheet[sheet.max_row])) == {"签名", None}


def test_a_calendar_whose_cells_give_each_name_its_shift():
    def cells(date):
        return [f"{shift}: {name}" for shift in "NLD" for name in on(shift, date)]

    rows = [["March 2027"], ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]]
    for week in (days_of(3)[start : start + 7] for start in range(0, 31, 7)):
        rows += [[date.day for date in week], ["\n".join(cells(date)) for date in week]]
    keep(rows)
    sheet, _, _ = given_back(scored())
    assert (sheet["D3"].value, sheet["D4"].value) == (1, "\n".join(cells(dt.date(2027, 4, 1))))


def test_marks_that_are_strewn_over_the_old_month_are_not_made_again():
    rng = random.Random(0)
    with xlsxwriter.Workbook(THEIRS, {"default_date_format": "d"}) as book:
        sheet, asked_for = book.add_worksheet(), book.add_format({"bg_color": "#FFFF00"})
        sheet.write_row(0, 0, ["Name", *days_of(3)])
        for row, line in enumerate(lines(days_of(3)), 1):
            for column, text in enumerate(line):
                is_marked = column and rng.random() < (0.6 if row == 1 else 0.25)
                sheet.write(row, column, text, asked_for if is_marked else None)
    sheet, _, _ = given_back(scored())
    assert {fill(cell) for row in sheet.iter_rows() for cell in row} == {None}


def test_the_days_of_the_old_approval_and_deadline_are_named():
    below = [[], [], [], [], [], ["Approved 14/02/2027"], ["Requests by 4th March"], ["Call 12 9"]]
    keep([["March 2027"], ["Name", *days_of(3)], *lines(days_of(3)), *below])
    assert [note.partition(" is left")[0] for note in given_back(scored())[2]] == [
        'Plan!A13: "Approved 14/02/2027"',
        'Plan!A14: "Requests by 4th March"',
    ]


def test_a_heading_between_the_weeks_gets_the_new_number():
    head, *days = posts()
    rows = [head]
    for row in days[6:]:
        rows += [[f"Week {row[0].isocalendar().week}"]] * (row[0].weekday() == 0) + [row]
    keep(rows)
    sheet, _, _ = given_back(scored())
    weeks = [text for text in texts(sheet["A"]) if isinstance(text, str)]
    assert weeks == ["Date", "Week 14", "Week 15", "Week 16", "Week 17"]


def test_weeks_numbers_over_their_first_days_follow_the_new_month():
    def numbers(dates):
        return [d.isocalendar().week if d.day == 1 or not d.weekday() else None for d in dates]

    keep([["Week", *numbers(days_of(3))], ["Name", *days_of(3)], *lines(days_of(3))])
    assert texts(given_back(scored())[0][1]) == ["Week", *numbers(days_of(4))]


def test_a_calendar_with_each_days_number_in_its_cell_gains_a_week():
    def cell(date):
        lines = (f"{shift}: {name}" for shift in "NLD" for name in on(shift, date))
        return "\n".join([str(date.day), *lines])

    def weeks(dates):
        cells = [None] * dates[0].weekday() + list(map(cell, dates)) + [None] * 6
        return [cells[n : n + 7] for n in range(0, len(cells) - 6, 7)]

    march = weeks(days_of(3))
    march[3][4] = march[3][4].replace("26", "26 Eastertide")
    keep([["March 2027"], ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"], *march, [], ["Note"]])
    sheet, _, _ = given_back(scored(5))
    assert [texts(row) for row in sheet["A3:G8"]] == weeks(days_of(5))
    assert (sheet["A1"].value, sheet["A2"].value, sheet["A10"].value) == ("May 2027", "Mon", "Note")


def test_the_period_over_a_list_moves_on_and_the_day_of_printing_is_named():
    duties = [[d, name, shift] for d in days_of(3) for shift in SHIFTS for name in on(shift, d)]
    above = [["Period: 01/03/2027 to 31/03/2027"], ["Run on 14 de fevereiro"]]
    keep([*above, ["Date", "Name", "Shift"], *duties])
    sheet, _, notes = given_back(scored())
    assert sheet["A1"].value == "Period: 01/04/2027 to 30/04/2027"
    assert [note.partition(" is left")[0] for note in notes] == [
        'Plan!A2: "Run on 14 de fevereiro"'
    ]


def test_each_persons_days_off_are_written_as_theirs_were():
    rows = lines(days_of(3))
    rows[0] = [text or "OFF" for text in rows[0]]
    keep([["Name", *days_of(3)], *rows])
    sheet, _, _ = given_back(scored())
    assert [set(texts(sheet[row][1:])) - {*SHIFTS} for row in (2, 3)] == [{"OFF"}, {None}]


def test_whoever_is_in_the_workbook_is_a_person_on_the_sheet():
    people, rows = [*PEOPLE[:4], "Trainee"], posts()
    for row in rows[1:]:
        row[1:] = [cell.replace(PEOPLE[4], "Trainee") for cell in row[1:]]
    keep(rows)
    kept = "\n".join(["What,In your sheet,In this workbook", *(f"Name,{p},{p}" for p in people)])
    sheet, _, _ = given_back(scored(people=people, **{"your layout": kept}))
    assert "Trainee" in texts(sheet["D"])


def test_a_csv_file_may_have_a_longer_name_than_a_sheet():
    theirs = Path("the rota of the second floor, east and west.csv")
    rows = [["Name", *map(str, days_of(3))], *lines(days_of(3))]
    theirs.write_text("".join(",".join(row) + "\n" for row in rows))
    sheet, _, _ = given_back(scored(), theirs)
    assert texts(sheet[2])[1:] == [cell or None for cell in lines(days_of(4))[0][1:]]


def test_a_list_may_have_had_several_names_in_a_cell():
    rows = [[d, shift, ", ".join(on(shift, d))] for d in days_of(3) for shift in SHIFTS]
    keep([["Date", "Shift", "Name"], *(row for row in rows if row[2])])
    sheet, _, _ = given_back(scored())
    assert set(texts(sheet["C"])) == {"Name", *PEOPLE}


def test_a_table_of_staff_beside_the_posts_stays():
    rows, staff = posts(), [f"{name} {n}" for n in "ABCDE" for name in PEOPLE]
    rows[0] += [None, "Staff", "Phone"]
    for row, name in zip(rows[1:], staff, strict=False):
        row += [None, name, 5550 + len(name)]
    keep(rows)
    sheet, _, _ = given_back(scored())
    assert texts(sheet["F"][1:26]) == staff
    assert texts(sheet["G"][1:26]) == [5550 + len(name) for name in staff]


@pytest.mark.parametrize(("march", "april"), [(3, 4), ("三", "四")])
def test_the_months_number_may_have_a_cell_of_its_own(march, april):
    keep([[2027, "年", march, "月 班表"], ["Name", *days_of(3)], *lines(days_of(3))])
    sheet, _, _ = given_back(scored())
    assert texts(sheet[1])[:4] == [2027, "年", april, "月 班表"]


def test_a_name_is_not_hidden_where_a_post_used_to_be_blacked_out():
    with xlsxwriter.Workbook(THEIRS, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet, black = book.add_worksheet(), book.add_format({"bg_color": "#000000"})
        for number, row in enumerate(posts()):
            sheet.write_row(number, 0, row)
            if number and row[0].weekday() == 2:
                sheet.write_blank(number, 2, None, black)
    sheet, _, _ = given_back(scored())
    assert {fill(cell) for cell in sheet["C"] if cell.value} == {None}
