name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    container:
      # .ci/run installs Debian 12's packages, as root.
      image: node:20-bookworm
      # Tests make network namespaces, set sysctls in them and trace processes.
      # --init reaps the orphans of processes that a test kills, and Chromium needs the shared memory.
      options: --privileged --init --shm-size=1g
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # The runner's user owns the checkout, and the tests run git in it as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # The image has no package lists, and .ci/run finds its Debian mirror in them.
      - run: apt-get update
      - run: .ci/run
