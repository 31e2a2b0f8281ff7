# A tag such as v1.2.0 gives one release, with an .apk and a checksum for each processor.
name: Release the app

on:
  push:
    tags: ['v*']

permissions:
  contents: write # for release

jobs:
  apk:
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
          version: ${{ github.ref_name }}
          architecture: ${{ matrix.architecture }}
          release: true
