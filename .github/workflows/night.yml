name: night
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
    inputs:
      seconds:
        description: Seconds to share among the fuzz targets
        default: "3600"
permissions:
  contents: read
concurrency: night

jobs:
  nightly:
    runs-on: ubuntu-24.04
    timeout-minutes: 300
    env:
      CLANG: 19
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache/restore@v4
        with:
          path: build/nightly/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - run: ci/nightly --time "$TIME"
        env:
          TIME: ${{ inputs.seconds || '3600' }}
      - if: always()
        run: cat build/nightly/summary.md >> "$GITHUB_STEP_SUMMARY"
      # Saved after a failure too: that corpus is the one that found something.
      - if: always()
        uses: actions/cache/save@v4
        with:
          path: build/nightly/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: nightly
          path: |
            build/nightly
            !build/nightly/corpus

  # The oldest toolchain that graders have: Clang 15 with libstdc++ 12.
  clang-15:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 60
    env:
      CLANG: 15
      CC: clang-15
      CXX: clang++-15
    steps:
      - uses: actions/checkout@v4
      - run: ci/test
