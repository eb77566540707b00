name: tests

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 1 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      BANKPUT_TEST_INSTALL: wheel
      MONTHLY: ${{ github.event_name == 'schedule' || github.event_name == 'workflow_dispatch' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ env.MONTHLY == 'true' && '3.x' || '3.11' }}
      - name: Drop the pins, to get the newest dependencies
        if: env.MONTHLY == 'true'
        shell: bash
        run: |
          echo "-e .[teach,test]" > requirements.txt
          echo "playwright" > requirements-dev.txt
      - run: python start.py test
