#!/usr/bin/env bash
# Runs configs/comparison.toml in results/comparison-run/, and rewrites results/comparison/.
# It installs Infomap and leidenalg under target/, and needs Debian's python3-graph-tool.
# If PRIORMAP_FRESH names a folder of further networks, as scripts/studies/evaluation_set.py describes, those are compared too.
# It carries on where it was interrupted. Arguments, such as --threads 4 or --fresh, go to the sweep.
set -euo pipefail
cd "$(dirname "$0")/.."
run=results/comparison-run

PATH=$(dirname "$(scripts/venv.sh)"):$PATH
priormap=${PRIORMAP:-target/debug/priormap}
[[ -v PRIORMAP ]] || cargo build --quiet --locked -p runner
"$priormap" configs/comparison.toml --allow-commands --out $run "$@"
rm -rf results/comparison/figures
# The page links to all of these.
cp -R $run/{figures,manifest.json,ranking.csv,report.html,runs.csv,summary.csv,table-1.csv,table-1.tex,times.csv} results/comparison/

if [[ -v PRIORMAP_FRESH ]]; then
    python3 scripts/studies/evaluation_set.py config "$PRIORMAP_FRESH" >$run/fresh.toml
    "$priormap" $run/fresh.toml --allow-commands --out $run/fresh "$@"
    cp $run/fresh/summary.csv results/comparison/fresh.csv
    python3 scripts/studies/evaluation_set.py table results/comparison/fresh.csv
fi
