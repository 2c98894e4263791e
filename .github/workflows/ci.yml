name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # The containers are Debian 12, whose Coq is 8.16. In a container the checkout belongs to
  # another user, so git must be told to trust it, or a report records no commit.
  test:
    runs-on: ubuntu-latest
    container:
      image: python:3.11-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  minimum:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: make minimum

  report:
    runs-on: ubuntu-latest
    container: python:3.13-bookworm
    steps:
      - uses: actions/checkout@v6
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Install Coq
        run: apt-get update -qq && apt-get install -y -qq --no-install-recommends coq
      - run: make report
      - run: .venv/bin/binequal check reports/latest reports/published
      - run: .venv/bin/binequal sweep --min-length 16 --max-length 16
      - name: Write the job summary
        if: ${{ !cancelled() }}
        run: cat reports/latest/report.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: report
          path: reports/latest
