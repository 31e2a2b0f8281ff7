name: ASUSTOR APK
description: Lint ASUSTOR NAS apps against the App Central guidelines, pack each .apk, and upload or release it
branding:
  icon: package
  color: blue

inputs:
  path:
    description: >-
      Package folders, folders with packages beneath them, `.apk` files or globs, one a line. A line that starts with
      `!` leaves out what it matches. By default `package` if that is a package, else the whole workspace.
  apkg-dir:
    description: Another name for `path`.
  out-dir:
    description: The folder for the `.apk` files. It is made if need be.
    default: '.'
  pack:
    description: Whether to pack. With `false` the step only lints, and rehearses if `rehearse` is set.
    default: 'true'
  dry-run:
    description: Whether to list what each `.apk` would hold, in the log and the summary, and to pack, upload and release nothing.
    default: 'false'
  rehearse:
    description: >-
      Whether to install, reboot, upgrade and uninstall each package in a sandbox, and to try a power cut, before it is
      packed. Needs a Linux runner.
    default: 'false'
  rehearse-from:
    description: An earlier `.apk` for the rehearsal to upgrade from, or a glob that matches one. By default `previous`, or else the package itself.
  rehearse-with:
    description: >-
      Other apps that the rehearsal installs first, one on each line: a source, an `.apk`, or a glob that matches one
      `.apk`. A package of the same run that `depends` names needs no line.
  rehearse-hosts:
    description: >-
      The hosts that the rehearsal may reach on ports 80 and 443, such as `pypi.org` or `*.example.org`, one on each
      line. By default none. The package's code can then send them all that it sees.
  rehearse-timeout:
    description: How many seconds a hook, the seed or the check may run in the rehearsal, from 1 to 3600. By default 60.
  previous:
    description: >-
      The version that users have: `release` for the newest published release's `.apk`, or a path or a glob. The summary
      and the comment say what has changed, the new version is checked against it, and the rehearsal upgrades from it.
  baseline:
    description: An earlier JSON report. The warnings and notices that it holds are counted, not shown, and fail nothing.
  fail-on:
    description: >-
      The mildest finding that fails the step and keeps its package from being packed: `error`, `warning`, `notice` or
      `never`.
    default: error
  version:
    description: >-
      The version to stamp into each package, in place of the one in `config.json`. A tag's `v` is dropped, so `v1.2.0`
      gives `1.2.0`.
  architecture:
    description: >-
      The architectures to stamp into each package, in place of the one in `config.json`, such as `x86-64, arm64`. Each
      gives one file.
  config:
    description: The settings file. By default the nearest `asustor-apk.json`, from each package up to the repository's root.
  upload-artifact:
    description: Whether to upload each `.apk` as an artifact of the run.
    default: 'true'
  artifact-name:
    description: >-
      The name of one artifact that holds all the files. By default each `.apk` is an artifact of its own, under its own
      name.
  retention-days:
    description: How many days to keep the artifacts. By default, as long as the repository does.
  overwrite:
    description: Whether to replace an artifact of the same name in this run. With `false` a name that is taken fails the step.
    default: 'false'
  sarif-file:
    description: Where to write the findings as SARIF, for code scanning. It is written even when they fail the step.
  json-file:
    description: Where to write the JSON report. It holds every finding, so it can serve as a `baseline`.
  check-run:
    description: "Whether to post every finding as a check run, in place of the step's annotations. Needs `checks: write`."
    default: 'false'
  comment:
    description: 'Whether to keep one comment on the pull request, with the counts, the downloads and what changed. Needs `pull-requests: write`.'
    default: 'false'
  release:
    description: >-
      Attaches each `.apk` and its SHA-256 to a release: `true` for the tag that started the run, or a tag's name. Needs
      `contents: write`.
    default: 'false'
  release-name:
    description: The release's title. By default its tag.
  release-notes-file:
    description: A Markdown file with the release's notes. By default they are `CONTROL/changelog.txt`.
  draft:
    description: >-
      `true` keeps the release a draft, and `false` publishes it, even a draft of yours. By default only a release that
      the step makes is published.
  prerelease:
    description: Whether the release is a pre-release. By default it is where the tag has `rc`, `alpha`, `beta` or `pre`.
  make-latest:
    description: >-
      Whether the release becomes Latest: `true`, `false`, or `legacy` for GitHub's choice by date and version. By default
      it does, unless it is a backport.
  token:
    description: The token for `check-run`, `comment`, `release` and `previous`, and to learn which files a pull request changes.
    default: ${{ github.token }}

outputs:
  apk-path:
    description: The path of the first `.apk`, which is `out-dir` joined with its name.
  apk-name:
    description: Its file name, `PACKAGE_VERSION_ARCHITECTURE.apk`.
  sha256:
    description: Its SHA-256, in hexadecimal.
  artifact-id:
    description: The id of its artifact.
  artifact-url:
    description: Where a person who is signed in to GitHub can download its artifact.
  release-url:
    description: The release's page.
  download-url:
    description: Where the release offers its first `.apk` for download.
  packages:
    description: Every package and its files, as a JSON array.
  errors:
    description: How many findings are errors, in all packages.
  warnings:
    description: How many findings are warnings, in all packages, without those that `baseline` holds.
  known:
    description: How many findings `baseline` holds, in all packages.
  apkg-file-name:
    description: The same as `apk-name`.
  apkg-file-path:
    description: The same as `apk-path`.
  apkg-app-info-general-package:
    description: The first package's `general.package`.
  apkg-app-info-general-name:
    description: The first package's `general.name`.
  apkg-app-info-general-version:
    description: The first package's `general.version`, as stamped.
  apkg-app-info-general-developer:
    description: The first package's `general.developer`.
  apkg-app-info-general-maintainer:
    description: The first package's `general.maintainer`.
  apkg-app-info-general-email:
    description: The first package's `general.email`.
  apkg-app-info-general-website:
    description: The first package's `general.website`.
  apkg-app-info-general-architecture:
    description: The first package's `general.architecture`, as stamped.
  apkg-app-info-general-firmware:
    description: The first package's `general.firmware`.

runs:
  using: node24
  main: dist/index.js
