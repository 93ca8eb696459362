name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  debian-12:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --init  # The tests start and stop daemons, which something must reap.
    timeout-minutes: 120
    steps:
      # Without git, the checkout is an archive with no repository.
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
      # The image has no micromamba, so the stage coolprop reports that it is skipped.
      - run: .ci/run
