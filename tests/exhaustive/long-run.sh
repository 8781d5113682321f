#!/usr/bin/env bash
# Every small pattern on every engine: long-run.sh [FIRST [END]], by the numbers of their trees.
# The default is all 56,440 trees of up to four nodes. It needs a C compiler and node.
set -euo pipefail
cd "$(dirname "$0")"
export PCRE2_SYS_STATIC=1 CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_BUILD_OVERRIDE_OPT_LEVEL=2
end=${2:-56440} step=2000
for first in $(seq "${1:-0}" $step $((end - 1))); do
    echo "trees from $first"
    KILN_FIRST=$first KILN_TREES=$((end - first < step ? end - first : step)) \
        cargo test -q --features pcre2,node --test small_patterns -- --nocapture
done
