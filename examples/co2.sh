#!/usr/bin/env bash
# Forecasts four years of CO2 at Mauna Loa from the forty before them. Results go to the given folder, or a new one.
set -euo pipefail
examples=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
copse=$examples/../scripts/copse
out=${1:-$(mktemp -d)}
mkdir -p "$out"

awk -F, 'NR == 1 || $1 < "1998"' "$examples/co2.csv" >"$out/past.csv"
awk -F, 'NR == 1 || $1 >= "1998"' "$examples/co2.csv" >"$out/future.csv"

"$copse" train --input "$out/past.csv" --label co2 --expert kalman --time date --model "$out/model" --overwrite
"$copse" forecast --model "$out/model" --horizon 4y --components --output "$out/forecast.csv"
"$copse" evaluate --model "$out/model" --input "$out/future.csv"
