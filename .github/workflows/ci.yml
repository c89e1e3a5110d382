# NOT RUN: this workflow has never been tried, and flexao itself has run only on Linux.
name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
env:
  ORT_DISABLE_TELEMETRY: "1"
  HF_HUB_OFFLINE: "1"

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run

  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.x"] # the oldest that we allow, and the newest release
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - name: A plain install tags text
        run: |
          pip install .
          echo "Eles foram ao mercado." | flexao tag --parse --senses | grep -F VERB
      - run: pip install -e ".[test]"
      - run: pytest
        env:
          PYTHONUTF8: "1" # the tests' own files are UTF-8
