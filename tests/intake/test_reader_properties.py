"""Seeded random tables, saved in random ways."""

import csv
import gzip
import io
import random
from decimal import Decimal

import pytest

from burdenhouse.intake import text_files
from intake.reading import read, zipped

PLACES = {
    "Côte d'Ivoire": ["Côte d\u2019Ivoire", "Ivory Coast", "CIV"],
    "Türkiye": ["Türkiye", "Turkey"],
    "Republic of Korea": ["Korea, Rep.", "South Korea"],
    "Namibia": ["Namibia", "NAM"],
}
SEXES = {"Male": ["M", "men", "1"], "Female": ["F", "women", "2"]}
AGES = {
    (0, 5): ["<5", "Under 5"],
    (25, 30): ["25-29", "25 to 29", "25\u201329"],
    (95, 125): ["95+", "95 plus"],
}
COLUMNS = ("row", "location", "year", "sex", "age_start", "age_end", "val")


def written(number, decimal, group):
    return f"{number:,f}".translate({ord("."): decimal, ord(","): group})


def untidy_population(rng):
    """The bytes and name of a file, and the rows that it stands for."""
    decimal, group = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0"), (".", "'")])
    order = rng.sample(range(6), 6)
    lines = rng.choice([[], [["Simulated people"], []], [[], ["Exported", "1 May"]]])
    lines.append([["Location", "YEAR", " sex", "Age group", "Value ", ""][at] for at in order])
    # One number shows both marks, so that no other is ambiguous.
    numbers = [Decimal(rng.randrange(10 ** rng.randint(1, 9))).scaleb(-rng.randint(0, 4)) for _ in range(150)]
    numbers.insert(rng.randrange(151), Decimal("1234567.5"))
    expected = []
    for number in numbers:
        lines += [[]] * (rng.random() < 0.05)
        place, sex, age = (rng.choice(list(known)) for known in (PLACES, SEXES, AGES))
        year = rng.randint(1990, 2021)
        cells = [rng.choice(PLACES[place]), str(year), rng.choice(SEXES[sex]), rng.choice(AGES[age])]
        cells = [rng.choice([str, str.upper, " {} ".format])(cell) for cell in cells]
        lines.append([[*cells, written(number, decimal, group), ""][at] for at in order])
        expected.append((len(lines), place, year, sex, *age, float(number)))
    lines += rng.choice([[], [[], ["Source: simulated, 2024"]], [["These are made up"]]])
    style = {"delimiter": rng.choice(",;\t"), "quoting": rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])}
    csv.writer(text := io.StringIO(), lineterminator=rng.choice(["\n", "\r\n"]), **style).writerows(lines)
    content = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    packings = [(content, "a.csv"), (gzip.compress(content), "a.gz"), (zipped(**{"a.csv": content}), "a.zip")]
    return *rng.choice(packings), expected


@pytest.mark.parametrize("seed", range(60))
def test_any_way_of_saving_gives_the_same_rows_at_their_own_numbers(tmp_path, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(text_files, "_BLOCK_BYTES", rng.choice([2048, 1 << 20]))
    content, name, expected = untidy_population(rng)
    assert read(tmp_path, "population", content, name).of(*COLUMNS) == expected


@pytest.mark.parametrize("seed", range(40))
def test_a_number_is_read_rightly_or_is_doubted_in_any_order(tmp_path, seed):
    rng = random.Random(seed)
    decimal, group = rng.choice([(".", ""), (".", ","), (",", ""), (",", ".")])
    numbers = [Decimal(rng.randrange(10**6)).scaleb(-rng.choice([0, 0, 3, 3, 1])) for _ in range(3)]
    outcomes = []
    for ordered in (numbers, numbers[::-1]):
        text = "age;val\n" + "".join(f"0-4;{written(number, decimal, group)}\n" for number in ordered)
        found = read(tmp_path, "standard_population", text)
        outcomes.append((len(found.problems), len(found.warnings)))
        if not found.problems and not found.warnings:
            assert found.of("val") == list(map(float, ordered))
    assert outcomes[0] == outcomes[1]


@pytest.mark.parametrize("seed", range(60))
def test_a_damaged_file_gives_rows_or_problems_and_never_a_crash(tmp_path, seed):
    rng = random.Random(seed)
    content, name, _ = untidy_population(rng)
    damaged = bytearray(content[: rng.choice([len(content), rng.randrange(len(content))])])
    for _ in range(rng.randint(1, 5)):
        at = rng.randrange(min(len(damaged), rng.choice([80, 10**6])) + 1)
        damaged[at : at + rng.randint(0, 2)] = rng.choice(
            [b'"', b"\0", b"\n", b",", b"\x1f", rng.randbytes(2)]
        )
    found = read(tmp_path, "population", bytes(damaged), name)
    assert all(problem.startswith(name) for problem in found.problems)
    if not found.problems:
        assert len(found.rows) + len(found.set_aside) == found.sources[0]["row_count"]
