# shellcheck shell=bash
# From the crate to www/pkg/, and from there to the npm package.

# Two compilers that shared a directory would rebuild each other's work.
wasm_directory() { echo "$CARGO_TARGET_DIR/wasm-${wasm_route:?}"; }

# wasm_cargo SUBCOMMAND ARGUMENT...: cargo on the library, for WebAssembly.
wasm_cargo() {
  local cargo=(cargo "$1")
  if [ "$wasm_route" = debian ]; then
    cargo=(env PATH="/usr/bin:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
    case $1 in
      clippy) cargo+=(CARGO=/usr/bin/cargo /usr/bin/cargo-clippy clippy) ;;
      *) cargo+=(/usr/bin/cargo "$1") ;;
    esac
    cargo+=('-Zbuild-std=std,panic_abort')
  fi
  "${cargo[@]}" --locked --package tso-games --lib --no-default-features --target wasm32-unknown-unknown \
    --target-dir "$(wasm_directory)" "${@:2}"
}

# build_module FOLDER PROFILE WASM-OPT-LEVEL [RUSTC-FLAG...]: one module with its bindings and types.
build_module() {
  wasm_cargo rustc --profile "$2" --crate-type cdylib -- "${@:4}"
  local module package wanted
  module=$(wasm_directory)/wasm32-unknown-unknown/$2/tso_games.wasm
  package=$(wasm_directory)/pkg-$2
  wanted=$(fingerprint "$module" scripts/wasm.sh scripts/bindgen/main.rs node_modules/binaryen/package.json)
  if ! is_stamped "$package.stamp" "$wanted"; then
    rm -rf "$package" "$package.stamp"
    cargo run --locked --profile tool --package bindgen --example bindgen -- "$module" "$package"
    node_modules/.bin/wasm-opt "$3" --one-caller-inline-max-function-size 20 \
      "$package/tso_games_bg.wasm" -o "$package/tso_games_bg.wasm"
    echo "$wanted" >"$package.stamp"
  fi
  rm -rf "$1"
  cp -R "$package" "$1"
}

build_wasm() {
  build_module www/pkg release -O2
  build_module www/pkg/first small -Os --cfg automata_only
}

pack_npm() {
  local package version
  package=$(wasm_directory)/npm
  version=$(cargo pkgid --locked --package tso-games)
  rm -rf "$package"
  cp -R scripts/npm "$package"
  cp www/pkg/tso_games{.js,.d.ts,_bg.wasm} LICENSE-* "$package"
  echo "export default '$(base64 <www/pkg/tso_games_bg.wasm | tr -d '\n')';" >"$package/base64.js"
  sed "s/\"0.0.0\"/\"${version##*[#@]}\"/" scripts/npm/package.json >"$package/package.json"
  npm pack --silent --pack-destination dist "$package"
}
