# Checks and rehearses each pull request, says what changed since the last release, and offers its .apk for download.
name: Check the app

on:
  pull_request:
  merge_group:

permissions:
  contents: read # for the checkout, and for previous
  checks: write # for check-run
  pull-requests: write # for comment

jobs:
  apk:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: OWNER/asustor-apk@v1
        with:
          rehearse: true
          previous: release
          check-run: true
          comment: true
          retention-days: 14
