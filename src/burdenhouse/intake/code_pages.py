"""Finding a text file's encoding, and saying where that is only a guess.

Detectors of encodings go by the letter frequencies of prose, and a table of numbers has a few names at most.
So the evidence here is which code page turns those into names that are known.
"""

import codecs
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

# The commonest first, since it wins a tie.
_CODE_PAGES = (
    *(f"windows-{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258)),
    *("gb18030", "cp950", "cp932", "cp949", "cp874", "macintosh", "cp850"),
)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# No code page above uses one of these bytes inside a character.
_BETWEEN_CELLS = re.compile(rb'[,;\t\r\n"]')
_MOST_CELLS = 2_000
_WESTERN_SIGNS = "\xa0\u2018\u2019\u201c\u201d\u2013\u2014°µ²³±"


@dataclass(frozen=True)
class Guess:
    encoding: str
    #: The code pages that the file bears out just as well.
    rivals: tuple[str, ...]

    def other_readings(self, text: str) -> dict[str, str]:
        """What else this text of the file may say, with a code page for each."""
        stored = text.encode(self.encoding, errors="replace")
        readings: dict[str, str] = {}
        for page in self.rivals:
            readings.setdefault(stored.decode(page, errors="replace"), page)
        readings.pop(text, None)
        return readings


def looks_western(text: str) -> bool:
    """Accents among plain letters, unlike another script in the wrong code page."""
    words = re.findall(r"[^\W\d]{3,}", text)
    return all(letter.isascii() or letter.isalpha() or letter in _WESTERN_SIGNS for letter in text) and all(
        2 * sum(map(str.isascii, word)) >= len(word) - 1 for word in words
    )


def marked_encoding(start: bytes) -> str | None:
    """From a byte-order mark, or from the zero bytes of UTF-16 that lacks one."""
    if marked := next((encoding for mark, encoding in _MARKS.items() if start.startswith(mark)), None):
        return marked
    first, second = start[0:200:2], start[1:200:2]
    for encoding, high, low in (("utf-16-le", second, first), ("utf-16-be", first, second)):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return None


def guess_code_page(blocks: Iterable[bytes], is_known: Callable[[str], bool]) -> Guess | None:
    """For a file that is not UTF-8 throughout. None if it mostly is, or fits no code page."""
    cells: set[bytes] = set()
    for block in blocks:
        if not block.isascii():
            cells.update(cell for cell in set(_BETWEEN_CELLS.split(block)) if not cell.isascii())
        if len(cells) >= _MOST_CELLS:
            break
    sample = sorted(cells)[:_MOST_CELLS]
    if 2 * sum(_decodes(cell, "utf-8") for cell in sample) >= len(sample):
        return None
    scores = {
        page: sum(is_known(cell.decode(page).strip()) for cell in sample)
        for page in _CODE_PAGES
        if all(_decodes(cell, page) for cell in cells)
    }
    best = [page for page, score in scores.items() if score == max(scores.values())]
    return Guess(best[0], tuple(best[1:])) if best else None


def _decodes(cell: bytes, encoding: str) -> bool:
    try:
        cell.decode(encoding)
    except UnicodeError:
        return False
    return True
