"""A plan with a year of hourly columns beside its values is an ordinary table."""

import pathlib
import tempfile

import circuitlp

model = circuitlp.Model([1], [[1]], row_upper=99, column_names=["mugs"])
with tempfile.TemporaryDirectory() as folder:
    plan = pathlib.Path(folder, "plan.csv")
    plan.write_text(
        "name,value,"
        + ",".join(f"2026 hour {k:04}" for k in range(8760))
        + "\nmugs,60"
        + ",2" * 8760
        + "\n"
    )
    assert circuitlp.read_point(plan, model)[0] == 60
