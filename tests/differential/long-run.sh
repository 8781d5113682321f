#!/usr/bin/env bash
# The long differential run: long-run.sh [FIRST_SEED [LAST_SEED]], with 500 patterns for each seed.
set -euo pipefail
cd "$(dirname "$0")"
# These are built once for all seeds. Their debug assertions stay on.
optimised=()
for package in regex-kiln regex-kiln-compiler regex-syntax pcre2-sys; do
    optimised+=(--config "profile.test.package.$package.opt-level=2")
done
# In a debug build, the stream of a huge pattern with nested look-arounds takes megabytes.
export RUST_MIN_STACK=16000000
for seed in $(seq "${1:-1}" "${2:-24}"); do
    echo "seed $seed"
    KILN_SEED=$seed KILN_PATTERNS=500 PCRE2_SYS_STATIC=1 CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false \
        cargo test -q "${optimised[@]}" --features pcre2 --test random_patterns --test records --test overflow -- --nocapture
done
