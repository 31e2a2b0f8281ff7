# Signs a record of the commit and the workflow that built each .apk, and only then releases it.
# Anyone can check a download with: gh attestation verify FILE.apk --repo YOU/YOUR-APP
name: Attest and release the app

on:
  push:
    tags: ['v*']

permissions:
  contents: write # for release
  id-token: write # these three for actions/attest
  attestations: write
  artifact-metadata: write

jobs:
  apk:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: OWNER/asustor-apk@v1
        with:
          version: ${{ github.ref_type == 'tag' && github.ref_name || '' }}
          out-dir: out
      - uses: actions/attest@v4
        with:
          subject-path: out/*.apk
      - uses: OWNER/asustor-apk@v1
        with:
          path: out/*.apk
          release: true
