"""Each solver makes up its own names for an LP file's unnamed rows. HiGHS's basis should still
need no pivot.
"""

import pathlib
import tempfile

import circuitlp
import highspy

with tempfile.TemporaryDirectory() as folder:
    path, basis = pathlib.Path(folder, "plain.lp"), pathlib.Path(folder, "plain.bas")
    path.write_text(
        "max\n 3 x + 2 y + 4 z\nst\n x + y + 2 z <= 9\n 2 x + z <= 8\n x + 3 y + z <= 12\nend\n"
    )
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    highs.writeBasis(str(basis))
    result = circuitlp.solve(circuitlp.read_model(path), method="hybrid", guess=basis)
assert result.pivots == 0 and not result.warnings
