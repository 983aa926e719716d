#!/usr/bin/env bash
# Installs what the tests need, checks the code's form, and runs every test.
set -euo pipefail
cd "$(dirname "$0")/.."

# Tests skip, visibly, when one of these is missing.
packages=(chromium fonts-dejavu-core libedf1 mosquitto python3-mne python3-pywt python3-scipy python3-sklearn tzdata)

install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt-get here. Tests that need these will skip unless you install them: ${packages[*]}" >&2
    return
  fi

  local missing=() package
  for package in "${packages[@]}"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  command -v npm >/dev/null || missing+=(nodejs npm)
  ((${#missing[@]} > 0)) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  echo "Installing ${missing[*]}"
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

count() { cat "$results"/*.trx | grep -c "<UnitTestResult .* outcome=\"$1\"" || true; }

install_packages
npm ci --no-audit --no-fund --loglevel=error
npm run --silent check
dotnet build nano.sln --verbosity quiet
dotnet format nano.sln --verify-no-changes --no-restore

results=artifacts/test-results
rm -rf "$results"
status=0
dotnet test nano.sln --no-build --logger trx --results-directory "$results" --blame-hang-timeout 8m --blame-hang-dump-type none || status=$?
echo "$(count Passed) passed, $(count Failed) failed, $(count NotExecuted) skipped"
exit "$status"
