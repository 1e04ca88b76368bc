import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addressOf,
  DIGITS,
  draw,
  expression,
  expressions,
  presetText,
  raster,
  rowsWhere,
  SEEDED,
  tileSystems,
} from './support';

const square = (side) => ({ width: side, height: side });

describe('expressions', () => {
  test.each([
    [2, 4],
    [3, 3],
    [4, 2],
    [5, 2],
    [6, 2],
  ])('in base %i agree with trying every address of length %i', (base, depth) => {
    const zooms = fc.array(fc.constantFrom(...DIGITS.slice(0, base * base)), { maxLength: 2 });
    fc.assert(
      fc.property(expressions(base), expressions(base), zooms, (first, second, digits) => {
        const zoom = digits.join('');
        const [one, two] = [first, second].map((source) => new RegExp(`^(?:${source})$`));
        const expected = rowsWhere(base ** depth, (x, y) => {
          const address = zoom + addressOf(base, depth, x, y);
          return two.test(address) ? 2 : one.test(address);
        });
        expect(draw(`${expression(first, base)}\ncolour 2: ${second}`, depth, { zoom })).toEqual(expected);
      }),
      { ...SEEDED, numRuns: 50 },
    );
  });

  test('a zoom of thousands of digits still counts each', () => {
    const text = expression('(1111111)*0.*');
    expect(draw(text, 1, { zoom: '1'.repeat(7000) })).toEqual(['..', '1.']);
    expect(draw(text, 1, { zoom: '1'.repeat(7001) })).toEqual(['..', '..']);
  });

  test('depth 0 is the empty address', () => {
    expect([draw(expression('0*'), 0), draw(expression('0+'), 0)]).toEqual([['1'], ['.']]);
  });

  test('an explosion is drawn as far as it is small, and refused beyond', () => {
    const text = expression(`.*0${'.'.repeat(22)}|.*3`);
    expect(draw(text, 2)).toEqual(rowsWhere(4, (x, y) => x & y & 1));
    expect(() => raster(text, { depth: 24, size: square(8) })).toThrow('limit of 50,000 states');
  });
});

describe('tiles', () => {
  const turnLeft = (rows) => rows.map((_, y) => rows.map((row) => row[rows.length - 1 - y]));
  const MOVES = {
    '+': turnLeft,
    '-': (rows) => turnLeft(turnLeft(turnLeft(rows))),
    "'": (rows) => rows.map((row) => row.toReversed()),
  };

  /** Turns whole pictures, where the engine turns symbols. */
  function pictureOf(system, [symbol, ...marks], depth) {
    const side = system.base ** depth;
    const part = side / system.base;
    const rows = Array.from({ length: side }, () =>
      Array(side).fill(depth === 0 ? Math.max(0, 'abc'.indexOf(symbol)) : 0),
    );
    for (const tile of (depth > 0 && system.tiles[symbol]) || []) {
      tile.forEach((cells, row) =>
        cells.forEach((cell, column) =>
          pictureOf(system, cell, depth - 1).forEach((line, y) =>
            line.forEach((colour, x) => {
              const target = rows[row * part + y];
              target[column * part + x] = Math.max(target[column * part + x], colour);
            }),
          ),
        ),
      );
    }
    return marks.reduce((picture, mark) => MOVES[mark](picture), rows);
  }

  test('with turns, mirrors and alternatives agree with pasting pictures', () => {
    fc.assert(
      fc.property(tileSystems, (system) => {
        const expected = pictureOf(system, ['a'], 3).map((row) => row.map((colour) => colour || '.').join(''));
        expect(draw(system.text, 3)).toEqual(expected);
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  const COIN =
    'tiles\ncolour 1: b\na -> b a / a a\na -> a a / a b\na -> a a / a b\nb -> b a / a a\nb -> a a / a b\nb -> a a / a b';

  test('chosen by chance come whole, and as often as they are written', () => {
    const rows = draw(COIN, 7, { seed: 3 });
    const counts = { '1...': 0, '...1': 0 };
    for (let y = 0; y < 128; y += 2)
      for (let x = 0; x < 128; x += 2) counts[rows[y].substr(x, 2) + rows[y + 1].substr(x, 2)]++;
    expect(Object.keys(counts)).toHaveLength(2);
    expect(counts['1...'] / 4096).toBeCloseTo(1 / 3, 1);
    expect(draw(COIN, 7, { seed: 4 })).not.toEqual(rows);
  });

  test('chosen by chance stay the same under a zoom', () => {
    const part = draw(COIN, 6, { seed: 3 })
      .slice(16, 32)
      .map((row) => row.slice(48));
    expect(draw(COIN, 4, { seed: 3, zoom: '32' })).toEqual(part);
  });
});

describe('looks', () => {
  const carpet = presetText('cantor-carpet');

  test('a larger size repeats cells, and a smaller one averages them', () => {
    const small = draw(carpet, 2);
    expect(draw(carpet, 2, { size: square(27) })).toEqual(
      rowsWhere(27, (x, y) => small[8 - Math.floor(y / 3)][Math.floor(x / 3)] === '1'),
    );
    const grey = Math.round(255 * (8 / 9) ** 9);
    expect([...raster(carpet, { depth: 10, size: square(3) }).samples]).toEqual([
      grey,
      grey,
      grey,
      grey,
      0,
      grey,
      grey,
      grey,
      grey,
    ]);
    expect([...raster(carpet, { depth: 1, size: square(2) }).samples]).toEqual(
      Array(4).fill(Math.round((255 * 8) / 9)),
    );
  });

  test('an oblong shows the middle of the square', () => {
    expect(draw(carpet, 2, { size: { width: 9, height: 3 } })).toEqual(draw(carpet, 2).slice(3, 6));
    expect(draw(carpet, 1, { size: { width: 1, height: 3 } })).toEqual(['1', '.', '1']);
  });

  test('the kaleidoscope has the bottom left corner in its middle', () => {
    expect(draw(expression('[01]'), 1, { mirror: true })).toEqual(Array(4).fill('.11.'));
    expect(draw(expression('0'), 1, { mirror: true })).toEqual(['....', '.11.', '.11.', '....']);
  });

  test('full shading is the mean of the depths', () => {
    const { samples } = raster(carpet, { depth: 2, shading: 1 });
    expect([samples[0], samples[10], samples[40]]).toEqual([255, 128, 0]);
  });

  test('a picture over the limit is refused, unless it is given a size', () => {
    expect(() => raster(carpet, { depth: 9 })).toThrow('limit of 8,192 cells');
    expect(() => raster(expression('0*'), { depth: 13, mirror: true })).toThrow('limit of 8,192 cells');
    expect(raster(carpet, { depth: 24, size: square(10) }).width).toBe(10);
  });
});
