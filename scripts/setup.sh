# shellcheck shell=bash
# Installs what is missing, after saying so. Nothing is ever removed.

apt_is_updated=false

apt_install() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  say "Installing with apt-get: $*"
  $apt_is_updated || "${as_root[@]}" apt-get update -qq || return
  apt_is_updated=true
  # Some of Debian's Rust packages conflict with each other: stop rather than replace a toolchain.
  "${as_root[@]}" apt-get install -qq -y --no-install-recommends --no-remove "$@"
}

# system_install WHAT DEBIAN_PACKAGE HOMEBREW_PACKAGE
system_install() {
  if have apt-get; then
    apt_install "$2" && return
  elif have brew; then
    say "Installing with Homebrew: $3"
    brew install "$3" && return
  fi
  fail "cannot install $1 here. Install it, and run this again."
}

node_is_recent() {
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major > 22 || (major === 22 && minor >= 13) || (major === 20 && minor >= 19) ? 0 : 1)'
}

need_node_packages() {
  have npm || system_install 'Node.js with npm' npm node
  node_is_recent ||
    fail "Node.js $(node --version) is too old: 20.19, 22.13 or a later line is needed (https://nodejs.org)."
  local wanted
  wanted=$(fingerprint package-lock.json)
  is_stamped node_modules/.stamp "$wanted" && return
  say 'Installing the packages of package-lock.json into node_modules/'
  npm ci --prefer-offline --no-audit --no-fund
  echo "$wanted" >node_modules/.stamp
}

has_wasm_target() { [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown)" ]; }

debian_rust=(rustc-web cargo-web rust-web-src lld-22)

has_debian_rust() {
  have dpkg-query &&
    [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${debian_rust[@]}" 2>/dev/null |
      grep -c '^installed')" = ${#debian_rust[@]} ]
}

# Sets `wasm_route`: `target` if the usual compiler has the wasm target or rustup can add it, else
# `debian`, where Debian's compiler builds the standard library from source.
need_wasm_toolchain() {
  have cargo || fail 'Rust is not installed. Get it from https://rustup.rs, and run this again.'
  have cc || system_install 'a C linker' build-essential gcc
  wasm_route=target
  has_wasm_target && return
  if ! has_debian_rust; then
    if have rustup; then
      say 'Installing with rustup: the target wasm32-unknown-unknown'
      rustup target add wasm32-unknown-unknown && has_wasm_target && return
    fi
    if ! { have apt-get && apt_install "${debian_rust[@]}"; }; then
      fail "Rust's target wasm32-unknown-unknown is missing and cannot be installed. See docs/building.md."
    fi
  fi
  wasm_route=debian
}

need_build_tools() {
  need_node_packages
  need_wasm_toolchain
}

# need_rust_component SUBCOMMAND COMPONENT
need_rust_component() {
  cargo "$1" --version >/dev/null 2>&1 && return
  have rustup || fail "$2 is missing. Install it from where your Rust came, and run this again."
  say "Installing with rustup: $2"
  rustup component add "$2"
}

need_test_tools() {
  need_rust_component fmt rustfmt
  need_rust_component clippy clippy
  [ "$wasm_route" = target ] || [ -x /usr/bin/cargo-clippy ] || apt_install rust-web-clippy
  have shellcheck || system_install shellcheck shellcheck shellcheck
  have dot || system_install Graphviz graphviz graphviz
  need_tex
  offer_headless_shell
  need_browser chromium
  need_browser firefox
}

need_tex() {
  kpsewhich beamer.cls >/dev/null 2>&1 || system_install 'LaTeX with Beamer' texlive-latex-recommended texlive
  kpsewhich tikz.sty >/dev/null 2>&1 || system_install TikZ texlive-pictures texlive
}

# The tests are twice as quick in it, but any Chromium will do.
offer_headless_shell() {
  if [ -z "${TSO_CHROMIUM:-}" ] && ! have chromium-headless-shell && [ "$(id -u)" = 0 ] &&
    grep -qx ID=debian /etc/os-release 2>/dev/null; then
    apt_install chromium-headless-shell || say 'Going on without it'
  fi
}

need_browser() {
  scripts/find-browser.sh "$1" >/dev/null 2>&1 && return
  case $1 in
    chromium) [ -n "${TSO_CHROMIUM:-}" ] || system_install Chromium chromium google-chrome ;;
    firefox) [ -n "${TSO_FIREFOX:-}" ] || system_install Firefox firefox-esr firefox ;;
  esac
  scripts/find-browser.sh "$1" >/dev/null
}
