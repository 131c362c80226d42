#!/usr/bin/env bash
# The project's one entry point. Written for bash 3.2, which macOS ships.
set -euo pipefail
cd "$(dirname "$0")"

. scripts/common.sh
. scripts/setup.sh
. scripts/wasm.sh
. scripts/checks.sh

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
  step 'Compiling to WebAssembly' build_wasm
  step 'Bundling the page' npm run --silent build
  step 'Packing the npm package' pack_npm
}

case "${1:-build}" in
  build)
    need_build_tools
    build
    say 'Built dist/index.html and dist/tso-games.html'
    ;;
  serve)
    need_build_tools
    build
    exec node_modules/.bin/vite preview --host 127.0.0.1 --port "${2:-4173}"
    ;;
  test)
    need_build_tools
    need_test_tools
    run_checks
    ;;
  test-installs)
    need_build_tools
    build
    step 'Installing outside the checkout' scripts/test-installs.sh
    ;;
  bench)
    need_build_tools
    build
    need_browser chromium
    step 'Native benchmarks' cargo bench --locked
    if [ -n "${OINK:-}" ]; then
      step 'Exported arenas, solved by Oink' cargo test --locked --test it -- --ignored --nocapture oink
    fi
    step 'Browser benchmarks' npm run --silent bench
    ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
