"""Our expectation for a query. It has its own module because Great Expectations is slow to import."""

from typing import Any, ClassVar

from great_expectations.expectations import UnexpectedRowsExpectation

_COUNT = "unexpected_rows_query.row_count"


class ExpectQueryToFindNoRows(UnexpectedRowsExpectation):
    """Only counts the rows. Its parent runs the query a second time, for a sample that we do not read."""

    metric_dependencies: ClassVar[tuple[str, ...]] = (_COUNT,)

    def _validate(
        self, metrics: dict[str, Any], runtime_configuration: Any = None, execution_engine: Any = None
    ) -> dict[str, Any]:
        return {"success": metrics[_COUNT] == 0, "result": {"observed_value": metrics[_COUNT]}}
