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
env:
  HEAPVET_WERROR: "ON"

jobs:
  nightly:
    runs-on: ubuntu-24.04
    timeout-minutes: 300
    steps:
      - uses: actions/checkout@v5
      - uses: actions/cache/restore@v5
        with:
          path: build/nightly/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - run: ci/nightly --time "$TIME" --skip readme # The job below runs it.
        env:
          TIME: ${{ inputs.seconds || '3600' }}
      - if: always()
        run: cat build/nightly/summary.md >> "$GITHUB_STEP_SUMMARY"
      # Saved after a failure too: that corpus is the one that found something.
      - if: always()
        uses: actions/cache/save@v5
        with:
          path: build/nightly/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
      - if: always()
        uses: actions/upload-artifact@v6
        with:
          name: nightly
          path: |
            build/nightly
            !build/nightly/corpus

  # The README's commands, as written, on a Debian that has nothing but git.
  readme:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        release: [bookworm, trixie]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # The commit is handed over as a bundle, which needs its history.
      - run: sudo apt-get update && sudo apt-get install -y mmdebstrap debian-archive-keyring
      - run: sudo ci/night/try-readme ${{ matrix.release }}

  # The oldest Clang that graders have, with libstdc++ 12, and the newest that Debian offers.
  other-clangs:
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        clang: ["15", newest]
    env:
      CLANG: ${{ matrix.clang }}
    steps:
      # Without git the action unpacks a tarball, and some tests need a repository.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE" && ci/test
