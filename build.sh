#!/usr/bin/env bash
# The project's one entry point. Written for bash 3.2, which macOS ships.
set -euo pipefail
cd "$(dirname "$0")"

. scripts/common.sh
. scripts/setup.sh
. scripts/wasm.sh

usage() {
  cat <<'END'
Usage: ./build.sh [COMMAND]

  build           write the site, the single file and the npm package to dist/ (the default)
  serve [PORT]    build, then serve dist/ on loopback
  test            build, then run every linter and test
  test-installs   install the command and the npm package outside the checkout, and run them
  bench           build, then run the native and the browser benchmarks

Whatever is missing is named and then installed. See docs/building.md.
END
}

build() {
  need_node_packages
  need_wasm_toolchain
  step 'Compiling to WebAssembly' build_wasm
  step 'Bundling the page' npm run --silent build
  step 'Packing the npm package' pack_npm
}

lint() {
  step rustfmt cargo fmt --all --check
  step clippy cargo clippy --locked --workspace --all-targets -- -D warnings
  step 'clippy, for WebAssembly' wasm_cargo clippy -- -D warnings
  step rustdoc env RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps
  step 'Type checker' npm run --silent check
  step 'ESLint and Prettier' npm run --silent lint
  step shellcheck shellcheck --external-sources build.sh .ci/run scripts/*.sh
}

run_tests() {
  step 'Rust tests' cargo test --locked
  step 'WebAssembly and script tests' node --test tests/{wasm,scripts}/*.test.mjs
  step 'Browser tests' npm test --silent
}

case "${1:-build}" in
  build)
    build
    say 'Built dist/index.html and dist/tso-games.html'
    ;;
  serve)
    build
    exec node_modules/.bin/vite preview --host 127.0.0.1 --port "${2:-4173}"
    ;;
  test)
    build
    need_linters
    need_browser chromium
    need_browser firefox
    lint
    run_tests
    say "Every check passed, in $SECONDS s"
    ;;
  test-installs)
    build
    step 'Installing outside the checkout' scripts/test-installs.sh
    ;;
  bench)
    build
    need_browser chromium
    step 'Native benchmarks' cargo bench --locked
    step 'Browser benchmarks' npm run --silent bench
    ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
