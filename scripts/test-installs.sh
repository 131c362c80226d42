#!/usr/bin/env bash
# Installs the product in each of its three ways, outside the checkout, and solves the paper's
# example with each. `./build.sh test-installs` runs this once dist/ is built.
set -euo pipefail
cd "$(dirname "$0")/.."
. scripts/common.sh

checkout=$PWD
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cp tests/fixtures/paper.tso "$outside"
cd "$outside"
export CARGO_TARGET_DIR=$CARGO_TARGET_DIR/installs

# expect TEXT COMMAND...
expect() {
  local output
  output=$("${@:2}")
  case $output in
    *"$1"*) ;;
    *) fail "\`${*:2}\` did not print $1, but: $output" ;;
  esac
}

# install_command ROOT SOURCE...
install_command() {
  local command=$outside/$1/bin/tso-games
  # Dependencies are compiled once. Our own crate must be new: cargo would take an old one for it.
  cargo clean --quiet --package tso-games --manifest-path "$checkout/Cargo.toml"
  cargo install --quiet --debug --locked --root "$outside/$1" "${@:2}"
  expect '"winner":"update"' "$command" solve paper.tso --json
  expect 'Example' "$command" --help
  expect 'solve' "$command" completions bash
}

install_crate() {
  cargo package --quiet --locked --no-verify --allow-dirty --manifest-path "$checkout/crate/Cargo.toml" \
    --target-dir packaged
  tar -xzf packaged/package/tso-games-*.crate
  install_command from-package --path tso-games-*/
}

install_tarball() {
  npm install --loglevel error --no-audit --no-fund --offline --prefix . "$checkout"/dist/tso-games-*.tgz
  expect update node --input-type=module --eval "
    import { readFileSync } from 'node:fs';
    import { parse, solve } from 'tso-games';
    const text = readFileSync('paper.tso', 'utf8');
    console.log(solve(text, parse(text).program.settings, {}).verdict().winner);"
}

step 'cargo install --git, of the last commit' install_command from-git --git "file://$checkout"
step 'cargo install, of the output of cargo package' install_crate
step 'npm install, of the tarball' install_tarball
echo '3 passed, 0 failed'
