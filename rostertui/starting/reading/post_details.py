"""Among posts, the lines that tell something else of each day, such as a site or a status."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping

from rostertui.starting.reading import vocabulary as words
from rostertui.starting.reading.frames import Frame
from rostertui.starting.reading.name_grid import NameGrid
from rostertui.starting.reading.vocabulary import is_full_name, says, says_only


def signs_of_details(grid: NameGrid, labels: Mapping[Frame, Mapping[int, str]]) -> Counter[str]:
    """For each label whose words stand under no other. A grade's own post has such names too, so
    this alone is no sign, and one sign is only a doubt.
    """
    entries = defaultdict[str, list[tuple[dt.date, str]]](list)
    for frame, lines in grid.names.items():
        for line, names in lines.items():
            entries[labels[frame].get(line, "")] += names
    texts = {
        label: {word for _, name in named for word in words.words_of(name)}
        for label, named in entries.items()
        if named
    }
    users = Counter(text for mine in texts.values() for text in mine)
    full = {label: sum(is_full_name(name) for _, name in entries[label]) for label in texts}
    headed = any(says_only(label, words.NAME_HEADING) for label in texts)
    signs = Counter[str]()
    for label, mine in texts.items():
        is_post = says(label, words.NAME_HEADING | words.POST | words.WORK)
        if label and len(texts) > 1 and not is_post and all(users[text] == 1 for text in mine):
            rest = sum(len(entries[other]) for other in texts if other != label)
            is_unlike = not full[label] and 2 * sum(full.values()) > rest
            said = 2 * says_only(label, words.DETAIL) + says_only(label, words.PLACE | words.GRADE)
            signs[label] = is_unlike + headed + said
    return signs
