# Spreads a repository of many apps over runners, one app each.
# Where one runner is enough, a single step with "path: apps/*" does the same.
name: Check the apps

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  pull-requests: read # to annotate the changed files first

jobs:
  find:
    runs-on: ubuntu-latest
    outputs:
      paths: ${{ steps.list.outputs.paths }}
    steps:
      - uses: actions/checkout@v6
      - id: list
        run: |
          paths=$(ls -d apps/*/ | jq --raw-input --slurp --compact-output 'split("/\n")[:-1]')
          echo "paths=$paths" >> "$GITHUB_OUTPUT"

  apk:
    needs: find
    strategy:
      fail-fast: false
      matrix:
        path: ${{ fromJSON(needs.find.outputs.paths) }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: OWNER/asustor-apk@v1
        with:
          path: ${{ matrix.path }}
          out-dir: out
