name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # Debian 12 has OCaml 4.13, with which the tests compare the library's interface.
    container: rust:bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          # The public API is compared with that of earlier commits.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
