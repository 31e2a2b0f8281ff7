# A label of GitHub's that actionlint 1.7 does not know.
self-hosted-runner:
  labels: [ubuntu-26.04]
