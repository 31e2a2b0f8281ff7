- id: asustor-apk
  name: asustor-apk lint
  description: Checks each ASUSTOR package in which a file has changed.
  # The bundle is committed, so this needs Node and no install.
  language: script
  entry: dist/cli.js lint --ignore-unknown
  # An .apk that is committed is an old build, and the other files lead to their packages.
  exclude: \.apk$
  # One process sees all the files, and so checks each package once.
  require_serial: true
