// What src-core/patch/assembly/parts computes, with no vectors, tables or early exits.
import * as layout from '#core/engines/patchmatch/nnf/layout';
import { clamp, lanes, roundEven, scale, sum, table } from './features';

const { CERTAIN, IDLE, RADIUS, SIDE } = layout;
const f = Math.fround;
const PATCH = table(SIDE, SIDE, (x, y) => [x - RADIUS, y - RADIUS]);

const moved = ({ x, y }, dx, dy) => ({ x: x + dx, y: y + dy });
const same = (a, b) => b !== undefined && a.x === b.x && a.y === b.y;
const unpack = (word) => ({ x: word & 0xffff, y: word >> 16 });
const pixelOf = ({ pixels, width }, { x, y }) => [...pixels.subarray(8 * (y * width + x), 8 * (y * width + x + 1))];

/** The canvas's cells as objects, and undefined where idle. */
export function cellsOf({ cells }) {
  const floats = new Float32Array(cells.buffer, cells.byteOffset, cells.length);
  return table(cells.length / layout.CELL_WORDS, 1, (k) => {
    const at = k * layout.CELL_WORDS;
    const match = cells[at + layout.CELL_MATCH];
    const bias = [...floats.subarray(at + layout.CELL_BIAS, at + layout.CELL_WORDS)].map((value) => value + 0);
    const [cost, say] = [floats[at + layout.CELL_COST], floats[at + layout.CELL_SAY]];
    return match === IDLE ? undefined : { ...unpack(match), cost, say, bias };
  });
}

/** The cells after a sweep of one band. */
export function plainSweep(matching, search, seed, backward) {
  const { canvas, source, taste } = matching;
  const { columns, rows, step } = canvas;
  const cells = cellsOf(canvas);
  const below = (count) => {
    seed = (Math.imul(seed, 747796405) + 2891336453) >>> 0;
    return Math.floor(((Math.imul(seed ^ (seed >>> 15), 0x735a2d97) >>> 0) * count) / 2 ** 32);
  };
  const inside = (match) =>
    match && Math.min(match.x, match.y, source.width - 1 - match.x, source.height - 1 - match.y) >= RADIUS;
  const around = ({ x, y }, radius) => ({
    x: x + below(2 * radius + 1) - radius,
    y: y + below(2 * radius + 1) - radius,
  });

  const order = table(columns, rows, (column, row) => [column, row]);
  for (const [column, row] of backward ? order.reverse() : order) {
    const current = cells[row * columns + column];
    const centre = { x: column * step + RADIUS, y: row * step + RADIUS };
    const weights = PATCH.map(([dx, dy]) => canvas.weights[(centre.y + dy) * canvas.width + centre.x + dx]);
    const trust = f(sum(weights) / (SIDE * SIDE * CERTAIN));
    if (!current || trust < f(search.leastWeight ?? 0)) continue;
    const suggestions = [-1, 1, 0, 0].map((across, k) => {
      const down = [0, 0, -1, 1][k];
      const cell =
        clamp(column + across, columns) === column + across && cells[(row + down) * columns + column + across];
      return cell ? moved(cell, -across * step, -down * step) : undefined;
    });
    const home = { x: centre.x + canvas.box.x + matching.home.x, y: centre.y + canvas.box.y + matching.home.y };

    let best = { score: Infinity } as any;
    const consider = (match) => {
      if (!inside(match)) return;
      const { cost, bias } = compare(matching, centre, weights, match);
      const factor = preference(matching, match, suggestions, home, trust);
      const flaws = Math.max(0, source.flaws[match.y * source.width + match.x] - source.flawsAllowed);
      const score = f(f(cost * factor) + f(1e7 * flaws));
      if (score < best.score) best = { ...match, cost, bias, score };
    };
    [current, ...suggestions].forEach(consider);
    for (let jump = 0; jump < search.jumps; jump++) {
      if (taste.nearness > 0 && jump % 2) consider(around(home, 8 << below(3)));
      else consider(unpack(source.spots[below(source.spots.length)]));
    }
    for (let radius = search.reach; radius > 0; radius >>= 1) consider(around(best, radius));
    const { x, y, cost, bias } = best;
    const say = f(f(f(trust + f(1e-3)) ** 2) / cost);
    cells[row * columns + column] = { x, y, cost, say, bias };
  }
  return cells;
}

/** The cells that carry on those of `coarse`. */
export function plainInherit({ canvas, source }, coarse) {
  const [cells, parents] = [cellsOf(canvas), cellsOf(coarse)];
  return table(canvas.columns, canvas.rows, (column, row) => {
    if (!cells[row * canvas.columns + column]) return undefined;
    const x = canvas.box.x + column * canvas.step + RADIUS - 2 * coarse.box.x;
    const y = canvas.box.y + row * canvas.step + RADIUS - 2 * coarse.box.y;
    const nearest = (fine, count) => clamp(Math.round(((fine - 0.5) / 2 - RADIUS) / coarse.step), count);
    const [u, v] = [[0, 0], ...table(3, 3, (du, dv) => [du - 1, dv - 1])]
      .map(([du, dv]) => [
        clamp(nearest(x, coarse.columns) + du, coarse.columns),
        clamp(nearest(y, coarse.rows) + dv, coarse.rows),
      ])
      .find(([u, v]) => parents[v * coarse.columns + u]);
    const parent = parents[v * coarse.columns + u];
    const wanted = {
      x: x - source.x + 2 * (parent.x - u * coarse.step - RADIUS),
      y: y - source.y + 2 * (parent.y - v * coarse.step - RADIUS),
    };
    const inside = (at, side) => RADIUS + clamp(at - RADIUS, side - 2 * RADIUS);
    const kept = { x: inside(wanted.x, source.width), y: inside(wanted.y, source.height) };
    return { ...kept, cost: 0, say: same(kept, wanted) ? parent.say : f(parent.say * f(1e-3)), bias: parent.bias };
  });
}

function compare({ canvas, source, taste }, centre, weights, match) {
  const [squares, sums] = [lanes(() => 0), lanes(() => 0)];
  PATCH.forEach(([dx, dy], k) => {
    const from = pixelOf(source, moved(match, dx, dy));
    pixelOf(canvas, { x: centre.x + dx, y: centre.y + dy }).forEach((value, lane) => {
      const weighted = scale(value - from[lane], weights[k]);
      squares[lane] += (value - from[lane]) * weighted;
      sums[lane] += weighted;
    });
  });
  const perWeight = f(CERTAIN / Math.max(1, sum(weights)));
  const forgiven = f(f(taste.tolerance) * perWeight);
  const [light, chroma, fine, own] = [0, 2, 4, 6].map((lane) => {
    const shift = lane < 4 ? f(f(sums[lane] ** 2 + sums[lane + 1] ** 2) * forgiven) : 0;
    return f(f(squares[lane] + squares[lane + 1]) - shift);
  });
  const colour = f(light + f(f(taste.chroma) * chroma));
  const texture = f(f(f(taste.fineGrain) * fine) + f(f(taste.grain) * own));
  return {
    cost: f(f(Math.max(0, f(colour + texture)) * perWeight) + taste.floor),
    bias: sums.slice(0, 4).map((total) => f(total * forgiven) + 0),
  };
}

function preference({ source, taste, crowd }, match, suggestions, home, trust) {
  const plus = (cost, amount = 1) => f(1 + f(f(cost) * amount));
  const strangers = suggestions.filter((suggestion) => !same(match, suggestion)).length;
  const coherence = f(f(taste.coherence) * Math.max(0, plus(-taste.rimFreedom, trust)));
  const distance = f(Math.sqrt((match.x - home.x) ** 2 + (match.y - home.y) ** 2));
  const block = (match.y >> 2) * ((source.width >> 2) + 1) + (match.x >> 2);
  return [plus(coherence, strangers), plus(taste.nearness, distance), plus(crowd?.[block] ?? 0)].reduce((a, b) =>
    f(a * b),
  );
}

/** Each cell whose patch covers the pixel, the last first, with the source pixel that it offers there. */
function offersAt({ columns, rows, step }, cells, x, y) {
  return table(columns, rows, (column, row) => {
    const [cell, dx, dy] = [cells[row * columns + column], x - column * step - RADIUS, y - row * step - RADIUS];
    return cell && Math.max(Math.abs(dx), Math.abs(dy)) <= RADIUS ? [{ ...cell, ...moved(cell, dx, dy) }] : [];
  })
    .flat()
    .reverse();
}

export function plainVote({ canvas, source }) {
  const cells = cellsOf(canvas);
  return table(canvas.width, canvas.height, (x, y) => {
    const offers = canvas.open[y * canvas.width + x] ? offersAt(canvas, cells, x, y) : [];
    if (offers.length === 0) return pixelOf(canvas, { x, y });
    const total = (term) => offers.reduce((so, offer) => f(so + f(offer.say * term(offer))), 0);
    const share = f(1 / total(() => 1));
    return lanes((lane) => roundEven(f(total((o) => f(pixelOf(source, o)[lane] + (o.bias[lane] ?? 0))) * share)));
  }).flat();
}

export function plainChoose({ canvas, source, taste }) {
  const cells = cellsOf(canvas);
  const within = (plane, { x, y }) => pixelOf(plane, { x: clamp(x, plane.width), y: clamp(y, plane.height) });
  return table(canvas.width, canvas.height, (x, y) => {
    if (!canvas.open[y * canvas.width + x]) return -1;
    const offers = offersAt(canvas, cells, x, y).filter((o) => source.usable[o.y * source.width + o.x]);
    let best = { cost: Infinity, word: -1 };
    for (const offer of offers.filter((o) => o === offers.find((other) => same(o, other)))) {
      const squares = [0, 0, 0, 0];
      table(5, 5, (u, v) => {
        const voted = within(canvas, { x: x + u - 2, y: y + v - 2 });
        within(source, moved(offer, u - 2, v - 2)).forEach((value, lane) => {
          squares[lane >> 1] += (value + roundEven(offer.bias[lane] ?? 0) - voted[lane]) ** 2;
        });
      });
      const misfit = f(f(squares[0] + squares[1]) + f(f(taste.grain) * squares[3]));
      const backing = f(Math.sqrt(offers.filter((other) => same(offer, other)).length));
      const cost = f(f(misfit + 1) / f(f(1 - f(taste.conformity)) + f(f(taste.conformity) * backing)));
      if (cost < best.cost) best = { cost, word: (offer.y << 16) | offer.x };
    }
    return best.word;
  });
}
