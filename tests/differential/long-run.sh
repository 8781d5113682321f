#!/usr/bin/env bash
# The long differential run: long-run.sh [FIRST_SEED [LAST_SEED]], with 500 patterns for each seed.
set -euo pipefail
cd "$(dirname "$0")"
for seed in $(seq "${1:-1}" "${2:-24}"); do
    echo "seed $seed"
    KILN_SEED=$seed KILN_PATTERNS=500 PCRE2_SYS_STATIC=1 CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false \
        cargo test -q --features pcre2 --test random_patterns -- --nocapture
done
