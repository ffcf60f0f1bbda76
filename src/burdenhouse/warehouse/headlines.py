"""The main marts' estimates, and those of them that the history keeps from every build."""

import json
from dataclasses import dataclass

import duckdb

#: The keys of `history.headline_results`.
KEYS = ("scenario", "location", "year", "sex", "age", "risk", "cause", "measure", "category")


@dataclass(frozen=True)
class Metric:
    """A mart's column of estimates."""

    name: str
    #: A move from less than this is too easily a large share to be ranked as one.
    least_base: float
    has_interval: bool = True
    #: Which of the mart's headline rows keep it.
    kept_where: str = "true"

    @property
    def bounds(self) -> tuple[str, ...]:
        prefix = "" if self.name == "val" else f"{self.name}_"
        return (f"{prefix}lower", f"{prefix}upper") if self.has_interval else ()


@dataclass(frozen=True)
class Mart:
    name: str
    keys: tuple[str, ...]
    #: The one that matters most is first.
    metrics: tuple[Metric, ...]
    #: The keys that set an estimate's unit.
    unit: tuple[str, ...] = ()
    has_lacks: bool = True
    #: Its headline rows, or None if the history keeps none.
    kept_where: str | None = "true"
    #: For a mart without totals: the aggregate that makes its headline, and the keys that this merges.
    summary: str | None = None
    merged: tuple[str, ...] = ()

    @property
    def kept_keys(self) -> tuple[str, ...]:
        return tuple(key for key in self.keys if key in KEYS and key not in self.merged)

    @property
    def columns(self) -> set[str]:
        estimates = (name for metric in self.metrics for name in (metric.name, *metric.bounds))
        return {*self.keys, *estimates, *(["lacks"] if self.has_lacks else [])}


_PLACE, _PEOPLE = ("location", "year"), ("sex", "age")
_CELL = (*_PLACE, *_PEOPLE, "risk", "cause", "measure")
_EVERYONE = "sex = 'Both' and age in ('All ages', 'Age-standardized')"
_NUMBER, _SHARE = Metric("number", 10), 0.001
# All risks' PAF and rate give the total burden and the population, and so with the numbers every risk's.
_ATTRIBUTED = (
    _NUMBER,
    Metric("paf", _SHARE, kept_where="risk_level = 0"),
    Metric("rate_per_100k", 0.1, kept_where="risk_level = 0"),
)
_TOTALS = f"{_EVERYONE} and cause_level = 0"
_LEVELS = (Metric("val", _SHARE), Metric("level", _SHARE, False), Metric("sd", _SHARE, False))

MARTS = (
    Mart("attributable_burden", _CELL, _ATTRIBUTED, ("measure",), kept_where=_TOTALS),
    Mart("avoidable_burden", ("scenario", *_CELL), _ATTRIBUTED, ("measure",), kept_where=_TOTALS),
    Mart(
        "projected_burden",
        ("scenario", *_PLACE, "sex", "cause", "measure"),
        (Metric("averted", 10), _NUMBER),
        ("measure",),
        kept_where="sex = 'Both' and cause_level = 0",
    ),
    Mart(
        "life_expectancy_gains",
        ("scenario", *_PLACE, "sex", "risk"),
        (Metric("gain", 0.01), Metric("life_expectancy", 1, False, "risk_level = 0")),
        kept_where="sex = 'Both'",
    ),
    Mart(
        "summary_exposure",
        (*_PLACE, *_PEOPLE, "risk"),
        (Metric("sev", _SHARE),),
        kept_where="sex = 'Both' and age = 'All ages'",
    ),
    Mart(
        "evidence_scores",
        ("risk", "cause"),
        (Metric("score", 0.01, False), Metric("stars", 1, False), Metric("beta", _SHARE, False)),
        has_lacks=False,
    ),
    Mart(
        "risk_curves",
        ("risk", "cause", *_PEOPLE, "measure", "category", "level"),
        (Metric("val", 0.01), Metric("per", _SHARE, False)),
        has_lacks=False,
        kept_where=None,
    ),
    Mart(
        "exposure",
        (*_PLACE, *_PEOPLE, "risk", "category"),
        _LEVELS,
        ("risk",),
        has_lacks=False,
        summary="avg",
        merged=_PEOPLE,
    ),
    Mart(
        "disease_estimates",
        (*_PLACE, *_PEOPLE, "cause", "measure"),
        (Metric("val", 1e-6),),
        ("measure",),
        has_lacks=False,
        summary="avg",
        merged=_PEOPLE,
    ),
    Mart(
        "burden",
        (*_PLACE, *_PEOPLE, "cause", "measure"),
        (_NUMBER,),
        ("measure",),
        has_lacks=False,
        summary="sum",
        merged=(*_PEOPLE, "cause"),
    ),
)


def keep(connection: duckdb.DuckDBPyConnection, run_id: int) -> None:
    """Copy the marts' headlines into the history, and say in the run's row how many each gave."""
    counts = {}
    for mart in MARTS:
        if mart.kept_where:
            statement = f"insert into history.headline_results by name {_headlines(mart, run_id)}"
            counts[mart.name] = connection.execute(statement).fetchall()[0][0]
    statement = "update history.runs set headline_counts = ? where run_id = ?"
    connection.execute(statement, [json.dumps(counts), run_id])


def _headlines(mart: Mart, run_id: int) -> str:
    keys = ", ".join(mart.kept_keys)
    estimates = ", ".join(_estimate(mart, metric) for metric in mart.metrics)
    # In order, as runs of one key take almost no room.
    return f"""
        with estimates as (
            select {keys}, {"lacks," if mart.has_lacks else ""} unnest([{estimates}], recursive := true)
            from marts.{mart.name} where {mart.kept_where} {f"group by {keys}" if mart.summary else ""}
        )
        select {run_id} as run_id, '{mart.name}' as mart, * from estimates
        where isfinite(val) order by metric, {keys}
    """


def _estimate(mart: Mart, metric: Metric) -> str:
    val = (
        f"{mart.summary}({metric.name})" if mart.summary else f"if({metric.kept_where}, {metric.name}, null)"
    )
    bounds = metric.bounds if metric.has_interval and not mart.summary else ("null", "null")
    val, lower, upper = (f"try_cast({each} as float)" for each in (val, *bounds))
    return f"{{'metric': '{metric.name}', 'val': {val}, 'lower': {lower}, 'upper': {upper}}}"
