#!/usr/bin/env python3
"""Saves the charts of circuitlp's reports as SVG files, each named REPORT-CHART.svg."""

import argparse
import base64
import re
import sys
from pathlib import Path

LINK = re.compile(r'<a download="([a-z-]+)\.svg" href="data:image/svg\+xml;base64,([^"]*)"')


def charts_of(report: Path) -> dict[str, bytes]:
    """What the report's "Save as SVG" links hold, by name."""
    text = report.read_text(encoding="utf-8")
    return {name: base64.b64decode(data) for name, data in LINK.findall(text)}


def extract(report: Path, folder: Path, wanted: list[str]) -> None:
    charts = charts_of(report)
    if not charts:
        raise ValueError("it has no charts")
    if missing := [name for name in wanted if name not in charts]:
        raise ValueError(f"it has no chart '{missing[0]}', only {', '.join(charts)}")
    folder.mkdir(parents=True, exist_ok=True)
    for name in wanted or charts:
        path = folder / f"{report.stem}-{name}.svg"
        path.write_bytes(charts[name])
        print(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reports", nargs="+", type=Path, metavar="REPORT.html")
    parser.add_argument("--output", type=Path, default=Path(), metavar="FOLDER")
    parser.add_argument("--charts", metavar="A,B,...", help="such as objective,directions")
    arguments = parser.parse_args()
    wanted = arguments.charts.split(",") if arguments.charts else []
    for report in arguments.reports:
        try:
            extract(report, arguments.output, wanted)
        except (OSError, ValueError) as error:
            sys.exit(f"{report}: {error}")


if __name__ == "__main__":
    main()
