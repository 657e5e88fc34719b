#!/usr/bin/env bash
# Chromium calls outside hosts whatever its flags, so where possible a command gets a network with only loopback.
set -euo pipefail
if unshare -n true 2> /dev/null; then
  exec unshare -n bash -c 'ip link set lo up && exec "$@"' -- "$@"
fi
exec "$@"
