"""A simulated survey with weights, strata, sampling units, a lone unit and missing answers.

`python tests/observations/simulated_people.py | Rscript tests/observations/tabulate.R` writes `r_survey.csv`.
"""

import sys

import numpy as np
import pandas as pd


def people():
    # RandomState's stream never changes between versions of NumPy.
    random, count = np.random.RandomState(5), 900
    stratum = random.randint(1, 7, count)
    psu = np.where(stratum == 6, 1, random.randint(1, 4, count))
    age = random.randint(28, 44, count)
    reading = 100 + 0.5 * age + 2 * psu - stratum + random.gamma(9, 4, count) - 25
    smokes = random.choice([1, 2, 3], count, p=[0.25, 0.15, 0.6])
    table = pd.DataFrame(
        {
            "STRAT": stratum,
            "UNIT": psu,
            "WT": random.uniform(200, 3000, count).round(1),
            "GENDER": random.randint(1, 3, count),
            "YEARS": age,
            "READING": np.where(random.rand(count) < 0.08, np.nan, reading.round()),
            "SMOKES": np.where(random.rand(count) < 0.05, 9, smokes),
        }
    ).astype(float)
    # A unit where nobody was measured is still one of its stratum's units.
    table.loc[(stratum == 2) & (psu == 3), "READING"] = np.nan
    return table


if __name__ == "__main__":
    people().to_csv(sys.stdout, index=False)
