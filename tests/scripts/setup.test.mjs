// How build.sh gets a wasm toolchain, on machines made of stand-ins for the real tools.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';

const ORDINARY = {
  cargo: 'echo cargo "$@"',
  cc: '',
  rustc: 'echo "$MACHINE/wasm-std"',
  rustup: 'echo rustup "$@"; mkdir "$MACHINE/wasm-std"',
  id: 'echo 1000',
  sudo: 'echo sudo; "$@"',
  'apt-get': 'echo apt-get "$@"',
  'dpkg-query': 'exit 1',
};

function setUp(tools, commands) {
  const machine = mkdtempSync(join(tmpdir(), 'machine-'));
  try {
    for (const [name, script] of Object.entries({ ...ORDINARY, ...tools })) {
      writeFileSync(join(machine, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    }
    const script = `for part in common setup wasm; do . scripts/$part.sh; done; ${commands}`;
    return spawnSync('bash', ['-euo', 'pipefail', '-c', script], {
      cwd: new URL('../..', import.meta.url),
      env: { MACHINE: machine, HOME: machine, PATH: `${machine}:/usr/bin:/bin` },
      encoding: 'utf8',
    });
  } finally {
    rmSync(machine, { recursive: true });
  }
}

test('an ordinary rustup adds the target once, and plain cargo builds for it', () => {
  const { stdout, stderr } = setUp(
    {},
    'need_wasm_toolchain; need_wasm_toolchain; wasm_cargo build',
  );
  assert.match(stdout, /^rustup target add wasm32-unknown-unknown\ncargo build .*--target wasm32/);
  assert.doesNotMatch(stdout, /apt-get|build-std/);
  assert.match(stderr, /Installing with rustup/);
});

test("where rustup fails, Debian's compiler is named and installed, with no removal allowed", () => {
  const { stdout, stderr } = setUp({ rustup: 'exit 1' }, 'need_wasm_toolchain; echo $wasm_route');
  assert.match(stdout, /sudo\napt-get install .*--no-remove rustc-web .*\ndebian\n$/);
  assert.match(stderr, /Installing with apt-get: rustc-web cargo-web rust-web-src lld-22/);
});

test('where both fail, the script stops and says what is missing', () => {
  const { status, stderr } = setUp(
    { rustup: 'exit 1', 'apt-get': 'exit 100' },
    'need_wasm_toolchain',
  );
  assert.equal(status, 1);
  assert.match(stderr, /error: .*wasm32-unknown-unknown is missing/);
});
