// What engines/patchmatch/nnf/assembly/parts computes, with no vectors, tables or early exits.
import * as layout from '#core/engines/patchmatch/nnf/layout';
import { clamp, lanes, roundEven, scale, sum, table } from './features';

const { FULL_WEIGHT, INACTIVE, RADIUS, SIDE } = layout;
const f = Math.fround;
const PATCH = table(SIDE, SIDE, (x, y) => [x - RADIUS, y - RADIUS]);

const moved = ({ x, y }, dx, dy) => ({ x: x + dx, y: y + dy });
const same = (a, b) => b !== undefined && a.x === b.x && a.y === b.y;
const unpack = (word) => ({ x: word & 0xffff, y: word >> 16 });
const pixelOf = ({ pixels, width }, { x, y }) => [...pixels.subarray(8 * (y * width + x), 8 * (y * width + x + 1))];

/** The target's patches as objects, and undefined where inactive. */
export function entriesOf({ nnf }) {
  const floats = new Float32Array(nnf.buffer, nnf.byteOffset, nnf.length);
  return table(nnf.length / layout.NNF_WORDS, 1, (k) => {
    const at = k * layout.NNF_WORDS;
    const match = nnf[at + layout.NNF_MATCH];
    const bias = [...floats.subarray(at + layout.NNF_BIAS, at + layout.NNF_WORDS)].map((value) => value + 0);
    const [cost, voteWeight] = [floats[at + layout.NNF_COST], floats[at + layout.NNF_VOTE_WEIGHT]];
    return match === INACTIVE ? undefined : { ...unpack(match), cost, voteWeight, bias };
  });
}

/** The patches after a search of one band. */
export function plainPass(matching, search, seed, backward) {
  const { target, source, costs } = matching;
  const { columns, rows, step } = target;
  const nnf = entriesOf(target);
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
    const current = nnf[row * columns + column];
    const centre = { x: column * step + RADIUS, y: row * step + RADIUS };
    const weights = PATCH.map(([dx, dy]) => target.weights[(centre.y + dy) * target.width + centre.x + dx]);
    const meanWeight = f(sum(weights) / (SIDE * SIDE * FULL_WEIGHT));
    if (!current || meanWeight < f(search.minWeight ?? 0)) continue;
    const suggestions = [-1, 1, 0, 0].map((across, k) => {
      const down = [0, 0, -1, 1][k];
      const entry =
        clamp(column + across, columns) === column + across && nnf[(row + down) * columns + column + across];
      return entry ? moved(entry, -across * step, -down * step) : undefined;
    });
    const home = { x: centre.x + target.box.x + matching.home.x, y: centre.y + target.box.y + matching.home.y };

    let best = { score: Infinity } as any;
    const consider = (match) => {
      if (!inside(match)) return;
      const { cost, bias } = compare(matching, centre, weights, match);
      const factor = preference(matching, match, suggestions, home, meanWeight);
      const invalidCounts = Math.max(0, source.invalidCounts[match.y * source.width + match.x] - source.maxInvalid);
      const score = f(f(cost * factor) + f(1e7 * invalidCounts));
      if (score < best.score) best = { ...match, cost, bias, score };
    };
    [current, ...suggestions].forEach(consider);
    for (let sample = 0; sample < search.randomSamples; sample++) {
      if (costs.distanceCost > 0 && sample % 2) consider(around(home, 8 << below(3)));
      else consider(unpack(source.validCentres[below(source.validCentres.length)]));
    }
    for (let radius = search.searchRadius; radius > 0; radius >>= 1) consider(around(best, radius));
    const { x, y, cost, bias } = best;
    const voteWeight = f(f(f(meanWeight + f(1e-3)) ** 2) / cost);
    nnf[row * columns + column] = { x, y, cost, voteWeight, bias };
  }
  return nnf;
}

/** The patches that carry on those of `coarse`. */
export function plainUpsample({ target, source }, coarse) {
  const [nnf, parents] = [entriesOf(target), entriesOf(coarse)];
  return table(target.columns, target.rows, (column, row) => {
    if (!nnf[row * target.columns + column]) return undefined;
    const x = target.box.x + column * target.step + RADIUS - 2 * coarse.box.x;
    const y = target.box.y + row * target.step + RADIUS - 2 * coarse.box.y;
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
    return {
      ...kept,
      cost: 0,
      voteWeight: same(kept, wanted) ? parent.voteWeight : f(parent.voteWeight * f(1e-3)),
      bias: parent.bias,
    };
  });
}

function compare({ target, source, costs }, centre, weights, match) {
  const [squares, sums] = [lanes(() => 0), lanes(() => 0)];
  PATCH.forEach(([dx, dy], k) => {
    const from = pixelOf(source, moved(match, dx, dy));
    pixelOf(target, { x: centre.x + dx, y: centre.y + dy }).forEach((value, lane) => {
      const weighted = scale(value - from[lane], weights[k]);
      squares[lane] += (value - from[lane]) * weighted;
      sums[lane] += weighted;
    });
  });
  const perWeight = f(FULL_WEIGHT / Math.max(1, sum(weights)));
  const forgiven = f(f(costs.biasTolerance) * perWeight);
  const [light, chroma, fine, own] = [0, 2, 4, 6].map((lane) => {
    const shift = lane < 4 ? f(f(sums[lane] ** 2 + sums[lane + 1] ** 2) * forgiven) : 0;
    return f(f(squares[lane] + squares[lane + 1]) - shift);
  });
  const colour = f(light + f(f(costs.chroma) * chroma));
  const texture = f(f(f(costs.fineTexture) * fine) + f(f(costs.texture) * own));
  return {
    cost: f(f(Math.max(0, f(colour + texture)) * perWeight) + costs.costFloor),
    bias: sums.slice(0, 4).map((total) => f(total * forgiven) + 0),
  };
}

function preference({ source, costs, reusePenalty }, match, suggestions, home, meanWeight) {
  const plus = (cost, amount = 1) => f(1 + f(f(cost) * amount));
  const incoherent = suggestions.filter((propagated) => !same(match, propagated)).length;
  const coherence = f(f(costs.coherence) * Math.max(0, plus(-costs.rimRelaxation, meanWeight)));
  const distance = f(Math.sqrt((match.x - home.x) ** 2 + (match.y - home.y) ** 2));
  const block = (match.y >> 2) * ((source.width >> 2) + 1) + (match.x >> 2);
  return [plus(coherence, incoherent), plus(costs.distanceCost, distance), plus(reusePenalty?.[block] ?? 0)].reduce(
    (a, b) => f(a * b),
  );
}

/** Each cell whose patch covers the pixel, the last first, with the source pixel that it offers there. */
function offersAt({ columns, rows, step }, nnf, x, y) {
  return table(columns, rows, (column, row) => {
    const [entry, dx, dy] = [nnf[row * columns + column], x - column * step - RADIUS, y - row * step - RADIUS];
    return entry && Math.max(Math.abs(dx), Math.abs(dy)) <= RADIUS ? [{ ...entry, ...moved(entry, dx, dy) }] : [];
  })
    .flat()
    .reverse();
}

export function plainVote({ target, source }) {
  const nnf = entriesOf(target);
  return table(target.width, target.height, (x, y) => {
    const offers = target.isUnknown[y * target.width + x] ? offersAt(target, nnf, x, y) : [];
    if (offers.length === 0) return pixelOf(target, { x, y });
    const total = (term) => offers.reduce((so, offer) => f(so + f(offer.voteWeight * term(offer))), 0);
    const share = f(1 / total(() => 1));
    return lanes((lane) => roundEven(f(total((o) => f(pixelOf(source, o)[lane] + (o.bias[lane] ?? 0))) * share)));
  }).flat();
}

export function plainSelect({ target, source, costs }) {
  const nnf = entriesOf(target);
  const within = (plane, { x, y }) => pixelOf(plane, { x: clamp(x, plane.width), y: clamp(y, plane.height) });
  return table(target.width, target.height, (x, y) => {
    if (!target.isUnknown[y * target.width + x]) return -1;
    const offers = offersAt(target, nnf, x, y).filter((o) => source.usable[o.y * source.width + o.x]);
    let best = { cost: Infinity, word: -1 };
    for (const offer of offers.filter((o) => o === offers.find((other) => same(o, other)))) {
      const squares = [0, 0, 0, 0];
      table(5, 5, (u, v) => {
        const voted = within(target, { x: x + u - 2, y: y + v - 2 });
        within(source, moved(offer, u - 2, v - 2)).forEach((value, lane) => {
          squares[lane >> 1] += (value + roundEven(offer.bias[lane] ?? 0) - voted[lane]) ** 2;
        });
      });
      const squaredError = f(f(squares[0] + squares[1]) + f(f(costs.texture) * squares[3]));
      const backing = f(Math.sqrt(offers.filter((other) => same(offer, other)).length));
      const cost = f(f(squaredError + 1) / f(f(1 - f(costs.majorityBonus)) + f(f(costs.majorityBonus) * backing)));
      if (cost < best.cost) best = { cost, word: (offer.y << 16) | offer.x };
    }
    return best.word;
  });
}
