#!/usr/bin/env bash
# Builds dist/priormap-VERSION-TARGET.tar.gz for this platform, and prints its path.
set -euo pipefail
cd "$(dirname "$0")/.."

target=$(rustc -vV | sed -n 's/^host: //p')
build=(cargo build --target "$target")
# A program starts only on a glibc as new as the one that it was linked with. Zig can link with that of CentOS 7.
glibc=2.17
if [[ $target == *-linux-gnu ]]; then
    python3 -m venv target/zig
    target/zig/bin/pip install --quiet --disable-pip-version-check cargo-zigbuild==0.23.4 ziglang==0.15.2 >&2
    PATH=$PWD/target/zig/bin:$PATH
    build=(cargo zigbuild --target "$target.$glibc")
fi
# Messages in the binary name source files, and should not name the builder's folders.
RUSTFLAGS="${RUSTFLAGS:-} --remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" \
    "${build[@]}" --release --locked -p runner --target-dir target/package-build
program=target/package-build/$target/release/priormap
[[ ! -f $program.exe ]] || program+=.exe
if [[ $target == *-linux-gnu ]]; then
    newest=$({ echo $glibc; readelf --version-info "$program" | grep -oP 'GLIBC_\K[0-9.]+'; } | sort -V | tail -n 1)
    [[ $newest == "$glibc" ]] || { echo "the program needs glibc $newest, and should need only $glibc" >&2; exit 1; }
fi
name=priormap-$("$program" --version | cut -d' ' -f2)-$target

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist "$stage/$name/"{completions,scripts,results}
cp -R "$program" ./*.md LICENSE-* THIRD-PARTY-NOTICES.txt CITATION.cff docs examples "$stage/$name/"
cp -R results/{comparison,damage,draws,hypotheses,learned,mixing,paper,performance} "$stage/$name/results/"
cp scripts/slurm.sh "$stage/$name/scripts/"
for shell in bash zsh fish powershell; do
    "$program" completions $shell >"$stage/$name/completions/priormap.$shell"
done
tar -czf "dist/$name.tar.gz" -C "$stage" "$name"
echo "dist/$name.tar.gz"
