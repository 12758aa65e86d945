#!/usr/bin/env bash
# Measures priormap beside its peers, which it installs under target/. See --help.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

python=$("$root/scripts/venv.sh")
cargo build --quiet --release --locked --manifest-path "$root/Cargo.toml" -p runner
"$python" "$root/scripts/compare.py" --program "${CARGO_TARGET_DIR:-$root/target}/release/priormap" "$@"
