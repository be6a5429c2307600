#!/bin/bash
# Builds the fuzz targets with the environment's $CC, $CXX, $CXXFLAGS and $LIB_FUZZING_ENGINE.
set -euo pipefail

# The environment builds against libc++, so no prebuilt C++ library may be linked.
build=${WORK:?}/heapvet-${SANITIZER:-address}
cmake -S . -B "$build" -G Ninja -DCMAKE_UNITY_BUILD=ON -DHEAPVET_FMT_HEADER_ONLY=ON \
  -DHEAPVET_BUILD_COMMAND=OFF -DHEAPVET_BUILD_TESTS=OFF -DHEAPVET_BUILD_FUZZERS=ON
cmake --build "$build" --target fuzzers -j "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"

for program in "$build"/fuzz/fuzz_*; do
  target=${program##*/}
  cp "$program" "${OUT:?}/$target"
  printf '[libfuzzer]\nmax_len = 1024\n' >"$OUT/$target.options"
  rm -f "$OUT/${target}_seed_corpus.zip"
  (cd "corpus/${target#fuzz_}" && zip -qr "$OUT/${target}_seed_corpus.zip" .)
done
