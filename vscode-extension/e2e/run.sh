#!/usr/bin/env bash
# Installs lingua.vsix into code-server, the real VS Code workbench, and drives it with Chromium.
# Arguments name the files to run, as in `npm run e2e typing`; ONLY picks their steps by a pattern.
set -euo pipefail
cd "$(dirname "$0")/.."
workbench=$PWD/e2e/workbench

if [ ! -f "$workbench/node/installed" ]; then
  mkdir -p "$workbench"
  (
    cd "$workbench"
    micromamba create --quiet --yes --prefix "$workbench/node" --override-channels --channel conda-forge nodejs=24
    echo '{"private": true}' > package.json
    npm install --ignore-scripts --no-audit --no-fund code-server@4.139.1
    export PATH=$workbench/node/bin:$PATH # code-server needs Node 24
    cd node_modules/code-server/lib/vscode
    npm install --omit=dev --ignore-scripts --no-audit --no-fund
    # Output channels, which Run and the log use, need this native module.
    npm_config_nodedir=$workbench/node npm rebuild @vscode/spdlog
    touch "$workbench/node/installed"
  )
fi

# The test of installing the prover gives pip this folder in place of the package index.
if ! compgen -G "$workbench/wheels/z3_solver-*.whl" > /dev/null; then
  python3 -m pip download --quiet --disable-pip-version-check --only-binary=:all: --dest "$workbench/wheels" 'z3-solver>=5.5,<6'
fi

rm -rf dist/e2e
npx esbuild e2e/*.test.ts --bundle --platform=node --packages=external --outdir=dist/e2e --log-level=warning
test=(node --test --test-concurrency=1 --test-reporter=spec)
for name in "${@:-*}"; do test+=(dist/e2e/$name.test.js); done
# Chromium calls outside hosts whatever its flags, so where possible it gets a network with only loopback.
if unshare -n true 2> /dev/null; then
  exec unshare -n bash -c 'ip link set lo up && exec "$@"' -- "${test[@]}"
fi
exec "${test[@]}"
