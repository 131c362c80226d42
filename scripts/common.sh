# shellcheck shell=bash
# What every part of build.sh uses.

# Cargo's output, and the stamps of the steps that can be skipped.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}

# A rustup that was installed a moment ago is not yet on the path.
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

have() { command -v "$1" >/dev/null; }

# step TITLE COMMAND...
step() {
  local started=$SECONDS status
  say "$1"
  "${@:2}"
  # Reached after a failure only if the caller tests the outcome, which suspends `set -e`.
  status=$?
  [ $((SECONDS - started)) -lt 5 ] || printf '    (%d s)\n' $((SECONDS - started)) >&2
  return $status
}

# A fingerprint of the contents of files. Dates would mislead: a checkout sets them as it likes.
fingerprint() { cat "$@" | cksum; }

# is_stamped STAMP FINGERPRINT
is_stamped() { [ -f "$1" ] && [ "$(cat "$1")" = "$2" ]; }
