# A tag such as v1.2.0 gives one release, with an .apk and a checksum for each processor.
# Nothing is published until every build has passed, so this suits immutable releases too.
name: Release the app

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        architecture: [x86-64, arm64, arm]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      # Replace this with whatever builds or fetches your program for the processor.
      - run: make ARCH=${{ matrix.architecture }} DESTDIR=package
      - uses: OWNER/asustor-apk@v1
        with:
          path: package
          # The tag's version on a tag, and that of config.json on a branch or a pull request.
          version: ${{ github.ref_type == 'tag' && github.ref_name || '' }}
          architecture: ${{ matrix.architecture }}

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write # for release
    steps:
      # For the package's asustor-apk.json, whose rules hold for its .apk files too.
      - uses: actions/checkout@v6
      # Before v8 it unzips an .apk.
      - uses: actions/download-artifact@v8
        with:
          pattern: '*.apk'
          path: downloads
      - uses: OWNER/asustor-apk@v1
        with:
          path: downloads/**/*.apk
          previous: release
          release: true
