"""MR-BRT and the Burden of Proof: each pair's curve, score and trimmed rows."""

from typing import Any

from burdenhouse.steps.evidence import fit_evidence


def model(dbt: Any, session: Any) -> Any:
    return fit_evidence(
        studies=dbt.ref("stg_relative_risk_studies"),
        settings=dbt.ref("stg_evidence_settings"),
    )
