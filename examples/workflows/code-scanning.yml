# Shows the findings under Security, where GitHub tracks each from the commit that brings it to the one that mends it.
name: Scan the app

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  security-events: write # for upload-sarif, which in a private repository needs "actions: read" too

jobs:
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: OWNER/asustor-apk@v1
        with:
          pack: false
          sarif-file: asustor-apk.sarif
      - if: ${{ !cancelled() }}
        uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: asustor-apk.sarif
          category: asustor-apk
