"""Drawing on a terminal that cannot show Unicode."""

import locale
import os
import sys
import unicodedata
from functools import cache

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_DRAWN = {
    "─━▔▁▀▄–—": "-",
    "│┃▏▕▊▎▌▐": "|",
    "┌┐└┘╭╮╰╯├┤┬┴┼": "+",
    "█▇▆▅▃▂": "#",
    "░·": ".",
    "…": "~",
}
_PLAIN = {character: plain for characters, plain in _DRAWN.items() for character in characters}


def terminal_is_ascii() -> bool:
    # Python turns the C locale into UTF-8 for itself, and shows that only by this flag.
    coerced = sys.flags.utf8_mode and "PYTHONUTF8" not in os.environ and sys.version_info < (3, 15)
    return os.name != "nt" and (
        bool(coerced) or locale.getencoding().lower().replace("-", "") != "utf8"
    )


@cache
def _plain(character: str) -> str:
    """ASCII of the same width."""
    letter = _PLAIN.get(character) or unicodedata.normalize("NFKD", character)[0]
    return (letter if letter.isascii() else "?") * cell_len(character)


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            s if s.text.isascii() else Segment("".join(map(_plain, s.text)), s.style)
            for s in segments
        ]
