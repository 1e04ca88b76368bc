import { expect, test } from 'vitest';
import { findOperation } from '#core/operations/list';
import { findPreset, presetNames } from '#main/files/presets';
import { runOperation } from '../../../support/operations';

test.each(await presetNames('fractal'))('%s draws a pattern, with nothing to remark', async (name) => {
  const { operation, parameters } = await findPreset('fractal', name);
  const small = { ...parameters, size: { width: 96, height: 96 } };
  const { drawing, notices } = await runOperation(findOperation(operation), {}, small);
  expect(notices).toEqual([]);
  const greens = drawing.samples.filter((_, i) => i % 3 === 1);
  expect(Math.max(...greens) - Math.min(...greens)).toBeGreaterThan(60);
});
