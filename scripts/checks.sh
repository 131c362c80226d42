# shellcheck shell=bash
# `./build.sh test`. Only a failed build stops it early, so one run shows all that is wrong.

failures=$CARGO_TARGET_DIR/failed-checks

# check TITLE COMMAND...
check() { step "$@" || echo "$1" >>"$failures"; }

check_rust() {
  check rustfmt cargo fmt --all --check
  check clippy cargo clippy --locked --workspace --all-targets -- -D warnings
  check rustdoc env RUSTDOCFLAGS='-D warnings' cargo doc --locked --no-deps
  check 'Rust tests' cargo test --locked --no-fail-fast
  check 'TeX and DOT exports' cargo test --locked --test it -- --ignored figures_compile
  check 'Rust examples' run_examples
}

run_examples() {
  local example
  for example in step compare follow; do
    cargo run --locked --quiet --example $example || return
  done
  cargo run --locked --quiet --example separation 2
}

check_page() {
  build
  check 'clippy, for WebAssembly' wasm_cargo clippy -- -D warnings
  check 'Type checker' npm run --silent check
  check 'ESLint and Prettier' npm run --silent lint
  check 'Layers of the page' npm run --silent layers
  check shellcheck shellcheck --external-sources build.sh .ci/run scripts/*.sh
  check 'WebAssembly and script tests' node --test tests/{wasm,scripts}/*.test.mjs
}

run_checks() {
  local log=$CARGO_TARGET_DIR/rust-checks.log
  mkdir -p "$CARGO_TARGET_DIR"
  : >"$failures"
  say 'Checking the Rust code alongside; its output follows that of the page'
  # Each half keeps about one core busy. The pipe carries nothing: unlike `&`, it lets Ctrl-C stop both.
  # shellcheck disable=SC2260
  check_rust >"$log" 2>&1 | check_page
  cat "$log"
  check 'Browser tests' npm test --silent
  [ ! -s "$failures" ] || fail "these checks failed:"$'\n'"$(cat "$failures")"
  say "Every check passed, in $SECONDS s"
}
