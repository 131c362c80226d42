// The npm package, installed from its tarball outside the checkout.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const PROGRAM = `import init, { parse, solve } from 'tso-games';
void init().then(() => {
  const text = 'var x = 0; process P; init a; target c; a -> b : wr(x, 1); b -> c : mf';
  const { program } = parse(text);
  if (program) console.log(solve(text, program.settings, {}).verdict().winner);
});`;

const RELEASED =
  `Machine Solution channelAfter checkObjective decode decodeLink default detectFormat
  encodeLink exportPlay exportProgram fairRun fairRunWithCertificate fences formulaVacuity
  importProgram initSync models outcomes parse reach reachCertified reduce solve solveAside
  starvations takesLong withSettings`.split(/\s+/);

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tso-games-'));
  after(() => rmSync(folder, { recursive: true }));
  return folder;
}

function run(cwd, command, ...words) {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, stdout + stderr);
  return stdout.trim();
}

const project = newFolder();
const tarball = readdirSync(inCheckout('dist')).find((name) => name.endsWith('.tgz'));
writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
writeFileSync(join(project, 'main.ts'), PROGRAM);
run(project, 'npm', 'install', '--offline', '--no-audit', inCheckout(`dist/${tarball}`));

test('it has every export that was released', () => {
  const script = `console.log(Object.keys(await import('tso-games')).join(' '))`;
  const names = run(project, process.execPath, '--input-type=module', '--eval', script).split(' ');
  assert.deepEqual(
    RELEASED.filter((name) => !names.includes(name)),
    [],
  );
});

for (const module of ['nodenext', 'preserve']) {
  test(`its types compile without skipLibCheck, as module ${module}`, () => {
    const options = ['--strict', '--noEmit', '--lib', 'es2022', '--module', module];
    assert.equal(run(project, inCheckout('node_modules/.bin/tsc'), ...options, 'main.ts'), '');
  });
}

for (const [format, name] of [
  ['cjs', 'bundle.cjs'],
  ['esm', 'bundle.mjs'],
]) {
  test(`a Node program that esbuild bundles as ${format} runs far from the package`, async () => {
    const elsewhere = newFolder();
    const { warnings } = await build({
      entryPoints: [join(project, 'main.ts')],
      outfile: join(elsewhere, name),
      bundle: true,
      platform: 'node',
      format,
    });
    assert.deepEqual(warnings, []);
    assert.equal(run(elsewhere, process.execPath, name), 'update');
  });
}
