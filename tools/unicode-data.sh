#!/usr/bin/env bash
# Regenerates all Unicode data. Needs npm. To move to a newer Unicode, change the versions here and
# update regex-syntax, then correct the versions in docs/syntax.md.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm install --silent --prefix "$scratch" regenerate-unicode-properties@10.3.0
NODE_PATH="$scratch/node_modules" node tools/unicode-data.js macros/compiler/data
cargo run -q -p regex-kiln-tools --bin unicode-tables
cargo fmt --all
