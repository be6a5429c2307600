#!/usr/bin/env bash
# Sourced by the scripts that install or build. Sets $tested_clang, the version that every push is
# tested and linted with, and $clang, the version to build with.

tested_clang=$(sed -n 's/^set(HEAPVET_TESTED_CLANG \([0-9]*\))$/\1/p' \
  "$(dirname "${BASH_SOURCE[0]}")/../cmake/find_clang.cmake")
clang=${CLANG:-$tested_clang}

offered_clangs() { apt-cache pkgnames clang- | sed -n 's/^clang-\([0-9][0-9]\)$/\1/p' | sort -n; }

# ci/setup refreshes the package lists before it trusts this answer.
if [[ $clang == newest ]]; then clang=$(offered_clangs | tail -n 1); fi
