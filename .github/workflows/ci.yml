name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    # The runner comes with Chrome and with PostgreSQL's programs, which the tests find and start themselves.
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        command: [.ci/run, npm run test:package]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          # The oldest that the project supports. Set-up then fetches Node 24.
          node-version: 20
          cache: npm
      - run: ${{ matrix.command }}
