import { expect, test } from 'vitest';
import { findOperation } from '#core/operations/list';
import { applyEdit } from '#core/project/edits';
import { tilingOf } from '#core/project/tiling';
import { TWO_INPUTS } from './documents';

const TILE = ['tile.patch', { tile: 'horizontal' }];

test.each([
  ['an import', [], 'none'],
  ['a tiled photo', [TILE], 'horizontal'],
  ['a heal and even light on it', [TILE, ['heal.patch', { border: 'wrap' }], ['even.light']], 'horizontal'],
  ['its maps', [TILE, ['material.relief']], 'horizontal'],
  ['light evened with open edges', [TILE, ['even.light', { edges: 'open' }]], 'none'],
  ['a heal that extends it', [TILE, ['heal.patch', { extend: { left: 4, top: 0, right: 0, bottom: 0 } }]], 'none'],
  ['a straightened part of it', [TILE, ['rectify.corners']], 'none'],
  ['what is grown from it without Tile', [TILE, ['grow.patch']], 'none'],
] as [string, any[], string][])('the tiling of %s', (_, steps, tiling) => {
  let [document, last] = [TWO_INPUTS, 'a'];
  for (const [operation, parameters] of steps) {
    const inputs = { [Object.keys(findOperation(operation).inputs)[0]]: [last] };
    last += 'a';
    document = applyEdit(document, { kind: 'addStep', id: last, name: 'Step', operation, inputs, parameters });
  }
  expect(tilingOf(document, last)).toBe(tiling);
});

test('a heal whose manifest leaves out its margins keeps the tiling', () => {
  const steps = [
    { id: 'tile', operation: 'tile.patch', inputs: { photo: ['a'] }, parameters: { tile: 'both' } },
    { id: 'heal', operation: 'heal.patch', inputs: { photo: ['tile'] }, parameters: { border: 'wrap' } },
  ];
  expect(tilingOf({ ...TWO_INPUTS, steps } as any, 'heal')).toBe('both');
});

test.each([
  ['inside', { x: 2, y: 2, width: 4, height: 4 }, 'both'],
  ['at the left edge', { x: 0, y: 2, width: 4, height: 4 }, 'vertical'],
  ['at the bottom', { x: 2, y: 4, width: 4, height: 4 }, 'horizontal'],
  ['in a corner', { x: 4, y: 0, width: 4, height: 4 }, 'none'],
  ['of which the place is not stored', undefined, 'none'],
])('with separate edges, a heal %s leaves the tiling that it does not cut', (_, changed, tiling) => {
  const steps = [
    { id: 'tile', operation: 'tile.patch', inputs: { photo: ['a'] }, parameters: { tile: 'both' } },
    {
      id: 'heal',
      operation: 'heal.patch',
      inputs: { photo: ['tile'] },
      parameters: {},
      result: { width: 8, height: 8, changed },
    },
  ];
  expect(tilingOf({ ...TWO_INPUTS, steps } as any, 'heal')).toBe(tiling);
});
