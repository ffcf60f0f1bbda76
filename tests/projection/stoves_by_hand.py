"""The clean-stove example worked from its files with plain loops, and the appendix's own figures."""

from math import exp, log

import numpy as np
import pandas as pd

ALL = "All causes"
LAGS = {
    "Lower respiratory infections": 1,
    "Ischemic heart disease": 2,
    "Stroke": 2,
    "Chronic obstructive pulmonary disease": 5,
    "Tracheal, bronchus, and lung cancer": 5,
}
# Table A1, in the order of LAGS: solid fuel, and modern fuel.
CHILDREN = ((2.62, 1, 1, 1, 1), (1, 1, 1, 1, 1))
ADULTS = {
    "Female": ((1, 1.39, 1.51, 2.34, 1.9), (1, 1.02, 1.01, 1, 1.01)),
    "Male": ((1, 1.31, 1.43, 1.42, 1.4), (1, 1.02, 1.01, 1, 1.01)),
}
BANDS = [(sex, age) for sex in ADULTS for age in range(0, 100, 5)]


def start_of(label):
    return int(label.rstrip("+").split("-")[0])


class Country:
    def __init__(self, inputs, iso3):
        self.drivers = (
            pd.read_csv(inputs / "mortality_drivers.csv").set_index(["cause", "covariate"]).val.to_dict()
        )
        people, burden, exposure, covariates, fertility = (
            pd.read_csv(inputs / f"{name}.csv").query(f"location == '{iso3}'")
            for name in ("population", "burden", "exposure", "covariates", "fertility")
        )
        self.people = {(row.sex, start_of(row.age)): row.val for row in people.itertuples()}
        self.burden = {
            (row.measure, row.cause, row.sex, start_of(row.age)): row.val for row in burden.itertuples()
        }
        self.solid = exposure.set_index("category").val["solid fuel"]
        self.covariates, self.fertility = (
            {
                key: np.interp(range(2019, 2050), rows.year, rows.val).tolist()
                for key, rows in table.groupby(by)
            }
            for table, by in ((covariates, "covariate"), (fertility, fertility.age.map(start_of)))
        )

    def solid_share(self, step, income_alone=False):
        def z(step):
            income, power, urban = (
                self.covariates[name][step if name == "income" or not income_alone else 0]
                for name in ("income", "electricity_percent", "urban_percent")
            )
            return 3.40 - 0.128 * income / 1000 - 0.037 * power - 0.011 * urban

        return 1 / (1 + exp(-(log(self.solid / (1 - self.solid)) + z(step) - z(0))))

    def trend(self, cause, step):
        income = self.covariates["income"]
        return (income[step] / income[0]) ** self.drivers[cause, "income"] * exp(
            self.drivers[cause, "year"] * step
        )

    def rates(self, measure, step, clean):
        """By band, and then by cause with the rest as None. `clean` is the share reached, by year."""
        felt, assumed = {}, {}
        for cause, lag in LAGS.items():
            steps = [max(step - back, 0) for back in range(lag)]
            felt[cause] = (
                sum(self.solid_share(each) * (1 - (clean(each) if each else 0)) for each in steps) / lag
            )
            assumed[cause] = sum(self.solid_share(each, income_alone=True) for each in steps) / lag
        trends = {cause: self.trend(cause, step) for cause, _ in self.drivers}
        found = {}
        for sex, age in BANDS:
            base = {cause: self.burden.get((measure, cause, sex, age), 0) for cause in (ALL, *LAGS)}
            base[None] = base[ALL] - sum(base[cause] for cause in LAGS)
            deaths = {cause: self.burden.get(("Deaths", cause, sex, age), 0) for cause in trends}
            own = [cause for cause in trends if cause != ALL]
            rest = (deaths[ALL] * trends[ALL] - sum(deaths[cause] * trends[cause] for cause in own)) / (
                deaths[ALL] - sum(deaths[cause] for cause in own)
            )
            risks = CHILDREN if age < 5 else ADULTS[sex] if age >= 25 else (CHILDREN[1], CHILDREN[1])
            counts = {None: base[None] * (1 if measure == "YLDs" else rest)}
            for cause, solid, modern in zip(LAGS, *risks, strict=True):
                share, trend = (
                    (self.solid, 1) if measure == "YLDs" else (assumed[cause], trends.get(cause, rest))
                )
                ratio = (modern + felt[cause] * (solid - modern)) / (modern + share * (solid - modern))
                counts[cause] = base[cause] * trend * ratio
            found[sex, age] = {cause: count / self.people[sex, age] for cause, count in counts.items()}
        return found

    def future(self, years, clean):
        """A row for each year, measure, cause and sex."""
        rows, people, hazard = [], {}, {}
        for step in range(years + 1):
            rates = {measure: self.rates(measure, step, clean) for measure in ("Deaths", "YLLs", "YLDs")}
            before = hazard
            hazard = {
                (sex, age): sum(rates["Deaths"][sex, age // 5 * 5].values())
                for sex in ADULTS
                for age in range(96)
            }
            people = self._aged(people, before, hazard, step) if step else self._first(hazard)
            for sex, age in BANDS:
                living = sum(people.get((sex, each), 0) for each in range(age, age + 5))
                for measure, by_band in rates.items():
                    rows += [
                        (2019 + step, measure, cause, sex, living * rate)
                        for cause, rate in by_band[sex, age].items()
                    ]
        rows = pd.DataFrame(rows, columns=["year", "measure", "cause", "sex", "number"])
        rows = pd.concat([rows.dropna(), rows.assign(cause=ALL)])
        rows = pd.concat([rows, rows[rows.measure != "Deaths"].assign(measure="DALYs")])
        return (
            pd.concat([rows, rows.assign(sex="Both")])
            .groupby(["year", "measure", "cause", "sex"])
            .number.sum()
        )

    def _first(self, hazard):
        people = {}
        for sex, age in BANDS:
            shape = [
                ((2 - hazard[sex, age]) / (2 + hazard[sex, age])) ** each
                for each in range(1 if age == 95 else 5)
            ]
            people |= {
                (sex, age + each): self.people[sex, age] * part / sum(shape)
                for each, part in enumerate(shape)
            }
        self.born = {sex: people[sex, 0] * (1 + hazard[sex, 0] / 2) for sex in ADULTS}
        return people

    def _aged(self, people, before, hazard, step):
        aged = dict.fromkeys(people, 0)
        for (sex, age), count in people.items():
            older = sex, min(age + 1, 95)
            aged[older] += count * (1 - before[sex, age] / 2) / (1 + hazard[older] / 2)
        births = sum(
            (rates[step - 1] * people["Female", age] + rates[step] * aged["Female", age]) / 2
            for start, rates in self.fertility.items()
            for age in range(start, start + 5)
        )
        for sex in ADULTS:
            aged[sex, 0] = births * self.born[sex] / sum(self.born.values()) / (1 + hazard[sex, 0] / 2)
        return aged
