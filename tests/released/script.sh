#!/bin/sh
# Written against release 0.1. Never edit it: every later release must pass it.
# Its argument is the folder of stored files, and circuitlp is on the path.
set -eux
cp "$1"/* .

exits_with() {
  wanted=$1
  shift
  status=0
  "$@" || status=$?
  test "$status" = "$wanted"
}

circuitlp --version | grep '^circuitlp '
circuitlp verify sample.lp optimal.json optimal.jsonl
exits_with 3 circuitlp solve sample.lp --max-steps 1 --solution plan.txt --quiet
circuitlp solve sample.lp --start plan.txt --oracle dual --directions face --time-limit 60 \
  --json result.json --trace walk.jsonl --report walk.html
circuitlp verify sample.lp result.json walk.jsonl
circuitlp solve sample.lp --start optimal.txt --exact --json - | grep '"exact_objective": "-7"'
for method in steepest hybrid simplex; do
  circuitlp solve - --method $method --minimize --json - <sample.lp | grep '"status": "optimal"'
done
circuitlp solve sample.lp --maximize --json - | grep '"sense": "maximize"'
circuitlp walk sample.lp --from plan.txt --to optimal.json --exact --json route.json
circuitlp circuits sample.lp --at plan.txt --max-circuits 9 --json circuits.json
circuitlp generate assignment 3 --seed 2 --max-cost 9 --output jobs.lp
exits_with 1 circuitlp solve absent.mps
exits_with 2 circuitlp solve sample.lp --method none

# The stored runs are kept as they are, and only the missing one is added.
circuitlp bench sample.lp --variants parametric,simplex,hybrid --csv bench.csv --report bench.html
head -n 3 bench.csv | cmp - "$1/bench.csv"
test "$(wc -l <bench.csv)" = 4
