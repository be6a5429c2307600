name: push
on: [push, pull_request]
permissions:
  contents: read
concurrency:
  group: push-${{ github.ref }}
  cancel-in-progress: true
# Another version of clang-format lays some lines out differently.
env:
  CLANG: 19

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: ci/test
      - run: ci/package
      - uses: actions/upload-artifact@v4
        with:
          name: debian-package
          path: build/package/*.deb

  lint:
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: ci/lint
