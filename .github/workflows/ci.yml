name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  everything:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run

  systems:
    strategy:
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --workspace

  oldest-rust:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.89 --profile minimal
      # The frozen diagnostics have the wording of the current compiler.
      - run: cargo +1.89 test --workspace -- --skip each_mistake_gives_one_clear_error

  miri:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install nightly --profile minimal --component miri,rust-src
      - run: cargo +nightly miri test -p regex-kiln-suite --test vectors
      - run: cargo +nightly miri test -p regex-kiln-suite --test vectors
        env:
          RUSTFLAGS: -C target-feature=+avx2
      - run: cargo +nightly miri test -p regex-kiln-suite --test vectors
        env:
          RUSTFLAGS: -C target-feature=+avx2,+avx512f,+avx512bw,+avx512vbmi,+bmi2
