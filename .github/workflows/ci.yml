# Untried on GitHub, and so on Windows and macOS. It runs the same checks as .ci/run.
name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: runner.os != 'Windows'
        run: .ci/run
      - if: runner.os == 'Windows'  # which has no ./run
        shell: bash
        run: |
          pip install -r requirements.txt -e .
          ruff check .
          ruff format --check .
          mypy
          dvc status --quiet
          pytest
