#!/bin/sh
# Written against release 0.2. Never edit it: every later release must pass it.
# Its argument is the folder of stored files, and circuitlp is on the path.
set -eux
cp "$1"/* .

# holds FILE CLAIM: the claim is true in Python, where r is the JSON result or the CSV's rows.
holds() {
  python3 -c '
import csv, json, sys
file = open(sys.argv[1])
rounded = lambda text: round(float(text), 7)
r = list(csv.DictReader(file)) if file.name.endswith(".csv") else json.load(file, parse_float=rounded)
corners = lambda rows: [(rounded(row["change"]), rounded(row["objective"])) for row in rows]
assert eval("(" + sys.argv[2] + ")"), r' "$@"
}

exits_with() {
  wanted=$1
  shift
  status=0
  "$@" || status=$?
  test "$status" = "$wanted"
}

circuitlp verify shop.lp frontier.json frontier.jsonl
circuitlp verify shop.lp budget.json
circuitlp verify shop.lp ranging.json ranging.jsonl
circuitlp verify rush.lp conflict.json
for point in budget.txt budget.json; do
  circuitlp frontier shop.lp --from $point --json new.json --quiet
  holds new.json 'corners(r["frontier"])[0] == (0, 9)'
done

circuitlp frontier shop.lp --from plan.csv --json new.json --trace new.jsonl --csv new.csv \
  --report new.html --time-limit 60 --max-steps 9
circuitlp verify shop.lp new.json new.jsonl
holds new.json 'r["format"] == 1 and r["status"] == "optimal" and r["x"] == {"x": 7, "y": 2}'
holds new.json 'corners(r["frontier"]) == [(0, 5), (5.5, 21.5), (7, 25)]'
holds new.csv 'corners(r) == [(0, 5), (5.5, 21.5), (7, 25)]'
holds new.csv 'list(r[0])[:2] == open("corners.csv").readline().strip().split(",")'
test -s new.html
circuitlp frontier shop.lp --from plan.csv --weights weights.txt --budget 2 --json new.json \
  --solution new.txt
holds new.json '(r["objective"], r["budget"], r["price"]) == (9, 2, 2)'
holds new.json 'r["plan"] == {"x": 1, "y": 1} and r["column_weights"] == {"x": 3, "y": 1}'
circuitlp frontier shop.lp --from new.txt --weights paper --minimize --json new.json
holds new.json 'r["objective"] == 0 and r["row_weights"]["wood"] > 0'
exits_with 1 circuitlp frontier shop.lp --from too-much.json --weights columns --budget 1
exits_with 2 circuitlp frontier shop.lp
exits_with 3 circuitlp frontier shop.lp --from plan.csv --max-steps 1

circuitlp conflict rush.lp --json new.json --output new.lp --time-limit 60
circuitlp verify rush.lp new.json
holds new.json 'r["status"] == "infeasible" and r["irreducible"] is True'
holds new.json '{(m["kind"], m["name"], m["side"]) for m in r["conflict"]} ==
  {("row", "wood", "upper"), ("row", "order", "lower"), ("column", "y", "lower")}'
for model in new.lp conflict.lp; do
  circuitlp solve $model --json new.json
  holds new.json 'r["status"] == "infeasible"'
done

exits_with 1 circuitlp solve shop.lp --start too-much.json
circuitlp solve shop.lp --start too-much.json --repair --ranging --steepness 0.5 --json new.json
holds new.json 'r["objective"] == 25 and r["steepness_share"] == 0.5 and r["warnings"]'
holds new.json 'r["ranging"]["cost"] == {"x": [2, None], "y": [-1.5, 3]}'
holds new.json 'r["ranging"]["rows"] == {"wood": [6, 12], "labour": [1.5, 18]}'

# The stored runs are kept as they are, and only the missing one is added.
circuitlp bench shop.lp --variants parametric,simplex,hybrid --csv bench.csv
head -n 3 bench.csv | cmp - "$1/bench.csv"
holds bench.csv '[rounded(row["objective"]) for row in r] == [25] * 3'
