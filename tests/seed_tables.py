"""Reading the seeds, apart from the code under test."""

import re
import unicodedata

from burdenhouse.project import read_seed

KINDS = ("location", "cause", "risk")


def by_key(kind):
    return {row[kind]: row for row in read_seed(f"{kind}s")}


def fold(name):
    """A name without case, accents, punctuation or spacing."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", name.replace("&", "and")).lower())


def tuples(seed, *columns):
    return [tuple(row[column] for column in columns) for row in read_seed(seed)]


def age_limits(cause, measure):
    start, end = cause[f"{measure}_age_start"], cause[f"{measure}_age_end"]
    return (float(start), float(end)) if start or end else None


def band_of(label):
    """The ages a label covers, worked out from its words alone."""
    numbers = [int(number) for number in re.findall(r"\d+", label)]
    per_year = 365 if "days" in label else 12 if "months" in label else 1
    if label.startswith(("<", "Under")):
        return 0, numbers[0]
    if len(numbers) == 1:
        return numbers[0], 125
    return round(numbers[0] / per_year, 6), round((numbers[1] + 1) / per_year, 6)
