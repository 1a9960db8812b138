#!/bin/sh
# Written against release 0.3. Never edit it: every later release must pass it.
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

circuitlp verify shop.lp walk.json walk.jsonl
circuitlp verify shop.lp hybrid.json
circuitlp verify shop.lp falls.json falls.jsonl
circuitlp verify whole.lp whole.json

for guess in walk.json hybrid.json shop.bas shop.highs rough.txt plan.csv; do
  for method in steepest hybrid simplex; do
    circuitlp solve changed.lp --method $method --guess $guess --json new.json --quiet
    circuitlp verify changed.lp new.json
    holds new.json 'r["status"] == "optimal" and r["x"] == {"x": 3.5, "y": 5.5}'
  done
done
circuitlp solve shop.lp --guess rough.txt --json new.json
holds new.json 'r["objective"] == 25 and any("gone" in warning for warning in r["warnings"])'
exits_with 2 circuitlp solve shop.lp --guess plan.csv --start plan.csv

for basis in new.bas new.highs; do
  circuitlp solve shop.lp --method hybrid --threads 2 --basis $basis --json new.json
  holds new.json 'r["format"] == 1 and r["row_activities"] == {"wood": 9, "labour": 12, "paint": 13}'
  holds new.json 'set(r["basis"]["columns"]["basic"]) == {"x", "y"}'
  holds new.json 'set(r["basis"]["rows"]["upper"]) == {"wood", "labour"}'
  circuitlp solve shop.lp --method hybrid --guess $basis --json new.json
  holds new.json 'r["objective"] == 25 and r["phases"][-1]["route"]'
done

circuitlp solve shop.lp --row-weight 0.25 --json new.json --trace new.jsonl
circuitlp verify shop.lp new.json new.jsonl
holds new.json 'r["objective"] == 25 and r["row_weight"] == 0.25'

circuitlp frontier shop.lp --from plan.csv --weights-down falls.txt --budget 10 --json new.json \
  --trace new.jsonl
circuitlp verify shop.lp new.json new.jsonl
holds new.json 'corners(r["frontier"]) == [(0, 18), (3, 21.5), (10, 23.25)] and r["price"] == 0.25'
holds new.json 'r["column_weights_down"] == {"x": 1, "y": 3}'
circuitlp frontier shop.lp --from plan.csv --weights wood.txt --json new.json
holds new.json 'corners(r["frontier"])[-1] == (1, 25) and r["row_weights"] == {"wood": 1}'
exits_with 1 circuitlp frontier shop.lp --from rough.txt
circuitlp frontier shop.lp --from rough.txt --ignore-unknown --json new.json
holds new.json 'r["objective"] == 25 and r["plan"] == {"x": 40}'

circuitlp solve whole.lp --json new.json
holds new.json 'r["objective"] == 23.8333333 and len(r["warnings"]) == 1'

# The stored runs are kept as they are, and only the missing one is added.
circuitlp bench shop.lp --variants parametric,hybrid,simplex --csv bench.csv
head -n 3 bench.csv | cmp - "$1/bench.csv"
holds bench.csv '[rounded(row["objective"]) for row in r] == [25] * 3'
