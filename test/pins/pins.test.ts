// Fails when a seed's pixels change. If the change is meant, run `npm run pins` and give the reason in the commit.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { OPERATIONS, findOperation } from '#core/operations/list';
import { SAMPLE_NAMES } from '#core/generators/samples/index';
import { runOperation } from '../support/operations';
import { asFloat, sample } from '../support/samples';
import { BY_EXAMPLE, GENERATED } from './cases';

const SEEDS = [1, 2];

function hashOf(picture) {
  const digest = createHash('sha256');
  for (const [role, raster] of [['lead', picture], ...Object.entries<any>(picture.maps ?? {}).sort()]) {
    digest.update(JSON.stringify([role, raster.width, raster.height, raster.channels, raster.depth]));
    digest.update(raster.samples);
  }
  return digest.digest('hex').slice(0, 16);
}

function inFloat(operation, inputs) {
  const convert = (name, value) =>
    operation.inputs[name].kind === 'mask' ? value : Array.isArray(value) ? value.map(asFloat) : asFloat(value);
  return Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, convert(name, value)]));
}

async function hashesOf(operation, inputs, parameters) {
  const hashes = [];
  for (const seed of operation.ignoresSeed ? SEEDS.slice(0, 1) : SEEDS) {
    hashes.push(hashOf((await runOperation(operation, inputs, parameters, { seed })).picture));
  }
  return hashes.join(' ');
}

test('every operation is pinned', () => {
  const pinned = new Set([...BY_EXAMPLE, ...GENERATED].map(([id]) => id));
  expect(OPERATIONS.map(({ id }) => id).filter((id) => !pinned.has(id))).toEqual([]);
});

test.for(SAMPLE_NAMES)('sample %s', (name) => {
  expect(hashOf(sample(name))).toMatchSnapshot();
});

describe.for(BY_EXAMPLE)('%s %s', ([id, , inputs, parameters]) => {
  const operation = findOperation(id);
  test('8-bit', async () => expect(await hashesOf(operation, inputs(), parameters)).toMatchSnapshot());
  test('float', async () => {
    expect(await hashesOf(operation, inFloat(operation, inputs()), parameters)).toMatchSnapshot();
  });
});

test.for(GENERATED)('%s %s', async ([id, , inputs, parameters]) => {
  expect(await hashesOf(findOperation(id), inputs(), parameters)).toMatchSnapshot();
});
