import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { compute } from '../../src/index.js';
import { node, temporaryFolder } from '../support/process.js';

/** T(3,4), with the one square that the paper gives and its reduced groups. */
async function expectation(name, change = (link) => link) {
  const { pd, degrees } = await compute('T(3,4)', { method: 'cube' });
  const reducedCohomology = [
    [0, 6],
    [2, 10],
    [3, 12],
    [4, 12],
    [5, 16],
  ].map((place) => [...place, 1, []]);
  const link = { name, pd, reduced: false, degrees, reducedCohomology };
  at(link, 11).ranks = [[2, 1, 0, 0, 0, 0]];
  change(link);
  return link;
}

const at = (link, q) => link.degrees.find((degree) => degree.q === q);

function conformance(links, ...flags) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'some.jsonl.gz'), gzipSync(links.map((link) => JSON.stringify(link)).join('\n')));
  return node(['--import', 'tsx', 'test/conformance/main.ts', folder, '--method', 'cube', '--threads', '1', ...flags]);
}

it('passes a right expectation', async () => {
  const { code, stdout } = await conformance([await expectation('right')]);
  expect(stdout).toContain('2 unreduced, 2 reduced groups; 2 with Sq² ≠ 0; 0 disagree');
  expect(code).toBe(0);
});

it('notices each wrong expectation, in each arithmetic that can see it', async () => {
  const changes = {
    square: (link) => delete at(link, 11).ranks,
    order: (link) => (at(link, 11).edges[0][2] = 4),
    missing: (link) => link.degrees.pop(),
    extra: (link) => link.degrees.push({ q: 99, cells: [0], edges: [], sq2: [] }),
    theory: (link) => (link.reduced = true),
    groups: (link) => link.reducedCohomology[0][3].push(2),
    unreadable: (link) => link.pd.pop(),
    odd: (link) => link.reducedCohomology[0][3].push(3),
  };
  const links = await Promise.all(Object.entries(changes).map(([name, change]) => expectation(name, change)));
  const { code, stdout } = await conformance(links);
  for (const name of Object.keys(changes)) {
    expect(stdout).toContain(`DISAGREES ${name}, integral`);
    expect(stdout.includes(`DISAGREES ${name}, mod4`), name).toBe(name !== 'odd');
  }
  expect(code).toBe(1);
});

it('fails when it compares nothing', async () => {
  const { code, stdout } = await conformance([await expectation('large')], '--max-crossings', '7');
  expect(stdout).toMatch(/In all.*nothing compared/);
  expect(code).toBe(1);
});
