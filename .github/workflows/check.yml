name: Check

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    strategy:
      fail-fast: false
      matrix:
        node: [20, 24]
    runs-on: ubuntu-latest
    # .ci/run installs Chromium with apt, which on Ubuntu gives only a stub for a snap.
    container:
      image: node:${{ matrix.node }}-bookworm
      # The tests of the rehearsal make namespaces and mounts, which a container may not by default.
      options: --privileged
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # The container's user does not own the checkout, and .ci/run asks git whether dist/ is stale.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Lift Ubuntu's restriction of user namespaces
        run: |
          setting=/proc/sys/kernel/apparmor_restrict_unprivileged_userns
          if [ -e "$setting" ]; then echo 0 > "$setting"; fi
      # For the tools that Debian 12 lacks.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run

  # The job above runs these on Linux. They need no outside tool but git.
  action-tests:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - run: npx vitest run test/action test/report

  action:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - id: apk
        uses: ./
        with:
          path: examples/hello-*
          out-dir: out
          fail-on: warning
          rehearse: ${{ runner.os == 'Linux' }}
          artifact-name: examples-${{ matrix.os }}
          retention-days: 1
          overwrite: true
      - name: Check the outputs and the files
        shell: bash
        env:
          APK_PATH: ${{ steps.apk.outputs.apk-path }}
          ARTIFACT_ID: ${{ steps.apk.outputs.artifact-id }}
        run: |
          test -s "$APK_PATH"
          test -n "$ARTIFACT_ID"
          node dist/cli.js lint --fail-on warning out/hello-web_*.apk out/hello-daemon_*.apk out/hello-docker_*.apk

  # A sandbox that cannot judge would pass the broken package or fail the sound one.
  rehearsal:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-24.04, ubuntu-26.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: The sound packages settle every step
        uses: ./
        with:
          path: examples/hello-*
          fail-on: warning
          rehearse: true
          pack: false
          json-file: sound.json
      - run: jq --exit-status '[.packages[].rehearsal.steps[].outcome] | unique == ["passed"]' sound.json
      - name: Break the daemon in a way that only running it shows
        run: |
          cp -R examples/hello-daemon broken
          sed -i '1a [ "$(date +%Y)" = 1999 ] || exit 3' broken/bin/hello-daemon-server
      - id: broken
        uses: ./
        continue-on-error: true
        with:
          path: broken
          out-dir: out
          rehearse: true
          upload-artifact: false
          json-file: broken.json
      - name: The broken package failed its rehearsal, and was not packed
        env:
          OUTCOME: ${{ steps.broken.outcome }}
        run: |
          test "$OUTCOME" = failure
          jq --exit-status 'any(.packages[].findings[]; .severity == "error" and (.rule | startswith("rehearsal/")))' broken.json
          test -z "$(find . -path './out/*.apk')"

  no-sandbox:
    runs-on: ubuntu-slim
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - id: refused
        uses: ./
        continue-on-error: true
        with:
          path: examples/hello-daemon
          out-dir: out
          rehearse: true
          upload-artifact: false
      - name: Where nothing can be rehearsed, nothing is packed
        env:
          OUTCOME: ${{ steps.refused.outcome }}
        run: |
          test "$OUTCOME" = failure
          test -z "$(find . -path './out/*.apk')"
