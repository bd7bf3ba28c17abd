"""Opening a roster of the user's own: ask what its codes mean, and write our workbook."""

from pathlib import Path

from rostertui.jobs.saving import free_name, save_book
from rostertui.model.words import counted
from rostertui.starting.adopting import MEANING_HELP, TheirRoster
from rostertui.tui.dialogs.form import Field, Form


def adoption_form(theirs: TheirRoster, source: Path) -> Form[Path]:
    codes = [code for code, _ in theirs.uses.most_common()]
    target = free_name(source, f"{theirs.period.start:%Y-%m}")

    def read(texts: list[str]) -> Path:
        save_book(theirs.book(dict(zip(codes, texts, strict=True))), target)
        return target

    intro = (
        "This looks like a roster of your own, with "
        f"{counted(len(theirs.cells), 'person')}. From it, {target.name} will be "
        f"made for {theirs.period.start:%B %Y}. Say what each code means: {MEANING_HELP}. "
        "Any left blank can be filled in there."
    )
    fields = [
        Field(code, theirs.stated_meaning(code), f"used {counted(theirs.uses[code], 'time')}")
        for code in codes
    ]
    return Form("Start from your roster", intro, fields, read, "makes the workbook")
