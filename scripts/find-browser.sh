#!/usr/bin/env bash
# Prints the path of `chromium` or `firefox`, or fails. TSO_CHROMIUM and TSO_FIREFOX come first.
set -euo pipefail

case "${1:-}" in
  chromium)
    setting=${TSO_CHROMIUM:-}
    # The headless shell has no window of its own to build, and opens a page in half the time.
    names=(chromium-headless-shell chromium chromium-browser google-chrome google-chrome-stable)
    apps=("Chromium.app/Contents/MacOS/Chromium" "Google Chrome.app/Contents/MacOS/Google Chrome")
    ;;
  firefox)
    setting=${TSO_FIREFOX:-}
    names=(firefox firefox-esr)
    apps=("Firefox.app/Contents/MacOS/firefox")
    ;;
  *)
    echo "usage: $0 chromium|firefox" >&2
    exit 2
    ;;
esac

if [ -n "$setting" ]; then
  candidates=("$setting")
else
  candidates=("${names[@]}" "${apps[@]/#//Applications/}" "${apps[@]/#/$HOME/Applications/}")
fi
for candidate in "${candidates[@]}"; do
  command -v "$candidate" && exit
done
echo "Cannot find $1${setting:+ at $setting}. Install it, or set TSO_CHROMIUM or TSO_FIREFOX to its path." >&2
exit 1
