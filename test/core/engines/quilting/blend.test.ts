import { expect, test } from 'vitest';
import { blendSeams } from '#core/engines/quilting/blend';
import { render } from '#core/image/render';
import { createSourceMap } from '#core/image/source-map';
import { quietWork } from '#core/runtime/work';
import { scatteredWork } from '../../../support/operations';
import { countDifferences, paint } from '../../../support/pictures';

const SIZE = { width: 1200, height: 120 };
const BLOCKS = { width: 300, height: 30 };

test.each([8, 16] as const)(
  'seams between blocks are corrected as they are pixel by pixel, at %i bits',
  async (depth) => {
    const level = depth === 8 ? 1 : 257;
    const source = paint(
      1200,
      400,
      (x, y) => [60 + y / 3, 120, 200 - y / 4 - x / 50].map((value) => level * value),
      depth,
    );
    const map = createSourceMap(SIZE);
    map.input.fill(1);
    // A patch with a stepped outline, which crosses from one tile of blocks into the next.
    map.position.forEach((_, i) => {
      const [column, row] = [(i % 1200) >> 2, Math.floor(i / 4800)];
      map.position[i] = i + (column > 240 + row && column < 290 && row < 22 ? 1200 * 250 : 0);
    });
    const draw = (blocks, work = quietWork) =>
      render(
        { map, sources: [source], correctSeams: blendSeams(400, { x: true, y: true }, [undefined], blocks) },
        work,
      );
    const [plain, fine, coarse] = [
      await render({ map, sources: [source] }, quietWork),
      await draw(undefined),
      await draw(BLOCKS),
    ];
    const largestStep = ({ samples }) =>
      samples.reduce(
        (most, value, i) => Math.max(most, i % 3600 < 3 ? 0 : Math.abs(value - samples[i - 3]) / level),
        0,
      );
    const error = coarse.samples.reduce((sum, value, i) => sum + Math.abs(value - fine.samples[i]), 0);
    expect(largestStep(plain)).toBeGreaterThan(80);
    expect(largestStep(coarse)).toBeLessThan(largestStep(fine) + 2);
    expect(error / level / coarse.samples.length).toBeLessThan(0.5);
    expect(countDifferences(coarse, await draw(BLOCKS, scatteredWork))).toBe(0);
  },
);
