name: test

on:
  push:
  pull_request:
  schedule:
    - cron: "17 5 * * 1" # weekly, so that a new library release cannot rot a lesson unseen

permissions:
  contents: read

jobs:
  debian: # every test, with Firefox ESR and WebKitGTK, which the other runners lack
    runs-on: ubuntu-latest
    container: python:3.12-bookworm # Binder's Python
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run

  test:
    runs-on: ${{ matrix.os }} # each comes with Chrome, for the browser tests
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest]
        python: ["3.11", "3.14"] # the oldest and the newest
        include:
          - { os: windows-latest, python: "3.13" }
          - { os: macos-latest, python: "3.13" }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Name Chrome, which is not on the path
        if: runner.os != 'Linux'
        shell: bash
        run: |
          if [ "$RUNNER_OS" = Windows ]; then
            echo 'CHROMIUM=C:\Program Files\Google\Chrome\Application\chrome.exe'
          else
            echo 'CHROMIUM=/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'
          fi >> "$GITHUB_ENV"
      # repo2docker does not run on Windows, so its test is skipped there.
      - run: >-
          python run.py test --ignore=tests/course/test_engines.py
          ${{ runner.os != 'Windows' && '--no-skips' || '' }}
