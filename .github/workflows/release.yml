# Workflows name this action by its major tag, such as v1. Pushing v1.2.3 moves that tag once the checks pass.
name: Release

on:
  push:
    tags: ['v[0-9]+.[0-9]+.[0-9]+']

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/check.yml

  major-tag:
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - name: Move the major tag, unless a later version has it
        run: |
          major=${GITHUB_REF_NAME%%.*}
          latest=$(git tag --list "$major.*" --sort=-version:refname | grep -E '^v[0-9]+\.[0-9]+\.[0-9]+$' | head -n 1)
          if [ "$latest" = "$GITHUB_REF_NAME" ]; then
            git tag --force "$major" HEAD
            git push --force origin "refs/tags/$major"
          fi
