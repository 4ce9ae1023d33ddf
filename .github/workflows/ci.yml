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

defaults:
  run:
    shell: bash

env:
  CARGO_INCREMENTAL: "0"
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  system:
    name: Every linter and test, on Ubuntu's libraries
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: >-
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          --component rustfmt,clippy --target x86_64-pc-windows-msvc
      - run: scripts/test

  conda:
    name: ${{ matrix.task }} on ${{ matrix.os }}, on conda-forge's libraries
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2022]
        task: [Tests, Package]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none

      - name: Run the Rust tests
        if: matrix.task == 'Tests'
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
          micromamba create --yes --prefix "$RUNNER_TEMP/libraries" --override-channels \
            --channel conda-forge libgdal-netcdf 'sqlite>=3.40'
          # The environment is active for GDAL's own commands, which some tests call.
          eval "$(micromamba shell hook --shell bash)"
          micromamba activate "$RUNNER_TEMP/libraries"
          scripts/conda "$RUNNER_TEMP/libraries" test --workspace --locked --no-fail-fast

      - name: Build the package, install it and run the demo
        if: matrix.task == 'Package'
        # The folder's name is short, since Windows's linker takes no path over 260 characters.
        run: scripts/conda-package "$RUNNER_TEMP/c"
      - if: matrix.task == 'Package'
        uses: actions/upload-artifact@v4
        with:
          name: conda-${{ matrix.os }}
          path: ${{ runner.temp }}/c/*/offing-*.conda
          if-no-files-found: error
