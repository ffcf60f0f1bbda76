"""Reading the labels of ages, sexes, measures and other short lists."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache, lru_cache

from burdenhouse.methods.bands import OLDEST
from burdenhouse.project import read_seed

#: The start and the end of an age band, in years.
Band = tuple[float, float]

_NUMBER = re.compile(r"([-\u2010-\u2015\u2212] ?)?(\d*[.,]?\d+)")


class UnreadableError(Exception):
    """A label that cannot be read, with the rule that it breaks and the mend."""

    def __init__(self, rule: str, mend: str) -> None:
        super().__init__(rule)
        self.mend = mend

    @property
    def rule(self) -> str:
        return str(self)


class NotNeededError(Exception):
    """A sound label on a row that no study uses. The message is the reason."""


@lru_cache(maxsize=8192)
def fold(label: str) -> str:
    """A label without case, accents, punctuation or spaces. A number keeps its sign and point."""
    plain = unicodedata.normalize("NFKD", label.casefold().replace("&", "and"))
    folded = "".join(character for character in plain if character.isalnum())
    if folded.isdigit() and (number := _NUMBER.fullmatch(plain.strip())):
        return "-" * bool(number[1]) + number[2]
    return folded


def is_missing(label: str) -> bool:
    """How programs write a blank. `Unknown` and `missing` are not among these: a blank means all."""
    return label.lower() in ("na", "n/a", "n.a.", "<na>", "nan", "null", "\\n")


def choice(
    what: str, options: Mapping[str, tuple[str, ...]], not_needed: tuple[str, ...] = ()
) -> Callable[[str], str]:
    """A reader for one of `options`, each given with its other spellings."""
    spellings = {fold(other): option for option, others in options.items() for other in (option, *others)}
    unused = {fold(label) for label in not_needed}

    def read(label: str) -> str:
        key = fold(label.removesuffix(".0"))
        if key in unused:
            raise NotNeededError(f"other {what}")
        if key not in spellings:
            raise UnreadableError(f"unknown {what} {label!r}.", f"Use one of: {', '.join(options)}.")
        return spellings[key]

    return read


# The digits are GBD's ids, and the capitals are the codes of the WHO and the OECD.
_SEXES = {
    "Male": ("males", "m", "men", "man", "boys", "1", "MLE", "SEX_MLE"),
    "Female": ("females", "f", "women", "woman", "girls", "2", "FMLE", "SEX_FMLE"),
    "Both": ("both sexes", "all", "persons", "total", "men and women", "3", "BTSX", "SEX_BTSX", "TOT"),
}
_MEASURES = {
    "Deaths": ("death", "1"),
    "YLLs": ("YLL", "YLLs (Years of Life Lost)", "Years of Life Lost", "4"),
    "YLDs": ("YLD", "YLDs (Years Lived with Disability)", "Years Lived with Disability", "3"),
    "DALYs": ("DALY", "DALYs (Disability-Adjusted Life Years)", "Disability-Adjusted Life Years", "2"),
}
_OTHER_MEASURES = (
    *("Prevalence", "5", "Incidence", "6", "Maternal mortality ratio", "25", "Life expectancy", "26"),
    *("Probability of death", "27", "HALE (Healthy life expectancy)", "28", "Summary exposure value", "29"),
    *("Prevalent cases", "New cases", "Annual change"),
)
_POPULATION = ("Population", "44")

read_sex = choice("sex", _SEXES)
read_measure = choice("measure", _MEASURES, (*_OTHER_MEASURES, *_POPULATION))
read_population_measure = choice(
    "measure",
    {_POPULATION[0]: _POPULATION},
    (*_OTHER_MEASURES, *(label for name, others in _MEASURES.items() for label in (name, *others))),
)
read_measure_scope = choice(
    "measure", {**_MEASURES, "mortality": (), "morbidity": ("incidence",), "all": ("both",)}
)
_read_yes_or_no = choice("answer", {"yes": ("y", "true", "t", "1", "x"), "no": ("n", "false", "f", "0")})
read_scale = choice("scale", {"log": ("ln",), "logit": (), "plain": ("linear", "none")})
read_metric = choice(
    "metric",
    {"Number": ("count", "1"), "Percent": ("2",), "Rate": ("rate per 100,000", "rate per 100k", "3")},
)

_MEASURE_AND_METRIC = re.compile(r"(percent of total )?(.*?)(,? (?:rate )?per 100(?:,000|k))?", re.I | re.S)


def split_measure(label: str) -> tuple[str, str]:
    """The measure and the metric in one of GBD Compare's labels, such as `Deaths per 100,000`."""
    if "change" in label.lower():
        return "Annual change", "Percent"
    match = _MEASURE_AND_METRIC.fullmatch(label)
    assert match  # Every part is optional.
    return match[2], "Percent" if match[1] else "Rate" if match[3] else "Number"


_NAMED_AGES = {
    "earlyneonatal": "0-6 days",
    "lateneonatal": "7-27 days",
    "neonatal": "0-27 days",
    "postneonatal": "28-364 days",
    "allages": "0+",
    "all": "0+",
    "total": "0+",
    "yearsall": "0+",
    "agegroupyearsall": "0+",
}
_UNIT = r"(days?|d|months?|mo|years?|yrs?|y)?"
_COUNT = r"(\d{1,5})"
_AGE_RANGE = re.compile(rf"{_COUNT}{_UNIT}(?:(?:-|to|_|~){_COUNT}{_UNIT})?")
_AGE_BELOW = re.compile(rf"(?:<|under|below|lessthan|youngerthan){_COUNT}{_UNIT}")
_AGE_ABOVE = re.compile(
    rf"{_COUNT}{_UNIT}(?:\+|[-_]?plus|(?:and|or|&)(?:over|older|above|more|up)){_UNIT}|(?:>=|≥){_COUNT}{_UNIT}"
)
# What other sources write around a band, in its place: the WHO's YEARS25-29 and the Y25T29 of SDMX.
_AGE_SPELLINGS = {
    r"\s+|\.0+$|old$|^(agegroup_)?years(?=\d)|^age[ds]?": "",
    "[\u2010-\u2015\u2212]": "-",
    r"^y(\d+)[t-](\d+)$": r"\1-\2",
    "^y_ge": ">=",
    "^y_lt": "<",
    r"^(<=|≤)": "0-",
}
_LIKE_A_DATE = re.compile(r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|\d+[/.-]\d+[/.-]\d+|^[34]\d{4}$")


def read_age(label: str) -> Band:
    """The start and the end of a band in years: `25-29` is (25, 30)."""
    if fold(label) in ("agestandardized", "agestandardised", "birth"):
        raise NotNeededError("not an age band")
    text = unicodedata.normalize("NFKC", _NAMED_AGES.get(fold(label), label)).lower().strip()
    for spelling, plain in _AGE_SPELLINGS.items():
        text = re.sub(spelling, plain, text)
    start = end = 0.0
    if match := _AGE_BELOW.fullmatch(text):
        end = _years(int(match[1]), match[2])
    elif match := _AGE_ABOVE.fullmatch(text):
        start, end = _years(int(match[1] or match[4]), match[2] or match[3] or match[5]), OLDEST
    elif match := _AGE_RANGE.fullmatch(text):
        start = _years(int(match[1]), match[2] or match[4])
        end = min(_years(int(match[3] or match[1]) + 1, match[4] or match[2]), OLDEST)
    if start >= end:
        mend = "Write a band such as 25-29, 95+, <5, 0-6 days or All ages."
        if _LIKE_A_DATE.search(text):
            mend += " This looks like a band that a spreadsheet has turned into a date."
        raise UnreadableError(f"unknown age {label!r}.", mend)
    return start, end


def is_age(label: str) -> bool:
    try:
        read_age(label)
    except (UnreadableError, NotNeededError):
        return False
    return True


def read_age_id(label: str) -> Band:
    if label not in _age_labels():
        raise UnreadableError(f"unknown age group id {label}.", "Add a column `age` with the band, as 25-29.")
    return read_age(_age_labels()[label])


@cache
def _age_labels() -> dict[str, str]:
    return {row["gbd_id"]: row["age"] for row in read_seed("age_groups")}


def _years(count: int, unit: str | None) -> float:
    if unit and unit.startswith("d"):
        return round(count / 365, 6)
    if unit and unit.startswith("m"):
        # GBD's first month is the neonatal period.
        return _years(28, "days") if count == 1 else round(count / 12, 6)
    return float(count)


def read_flag(label: str) -> bool:
    return _read_yes_or_no(label) == "yes"


def read_year(label: str) -> int:
    if not re.fullmatch(r"(1[89]|2[0-3])\d\d([.,]0+)?", label):
        raise UnreadableError(f"{label!r} is not a year.", "Write one calendar year, such as 2019.")
    return int(label[:4])
