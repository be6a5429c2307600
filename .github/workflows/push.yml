name: push
on: [push, pull_request]
permissions:
  contents: read
concurrency:
  group: push-${{ github.ref }}
  cancel-in-progress: true
env:
  HEAPVET_WERROR: "ON"

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - run: ci/test
      - run: ci/package
      - uses: actions/upload-artifact@v6
        with:
          name: debian-package
          path: build/package/*.deb

  lint:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - run: ci/lint
