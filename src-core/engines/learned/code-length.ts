/** ln Γ(i / 2), for the counts that come up most. */
const LOG_GAMMA = new Float64Array(2 ** 14);
LOG_GAMMA[1] = Math.log(Math.PI) / 2;
for (let i = 3; i < LOG_GAMMA.length; i++) LOG_GAMMA[i] = LOG_GAMMA[i - 2] + Math.log(i / 2 - 1);

/** The paper's ε, which keeps an estimate away from 0 and 1. */
const EPSILON = 1e-4;

/** The code length, in nats, of the outcomes of one neighbourhood, whose counts start at `at`. */
type CodeLength = (counts: Int32Array, at: number, colours: number) => number;

/** The Krichevsky-Trofimov code: each outcome is coded with a probability proportional to its count so far + 1/2. */
export const adaptiveLength: CodeLength = (counts, at, colours) => {
  let total = 0;
  let length = colours * LOG_GAMMA[1] - LOG_GAMMA[colours];
  for (let i = at; i < at + colours; i++) {
    total += counts[i];
    length -= logGammaOfHalf(2 * counts[i] + 1);
  }
  return length + logGammaOfHalf(2 * total + colours);
};

/** One neighbourhood's terms of (4.2). With more than two colours, it has more than one chance to store. */
export const printedLength: CodeLength = (counts, at, colours) => {
  let total = 0;
  for (let i = at; i < at + colours; i++) total += counts[i];
  let length = ((colours - 1) / 2) * Math.log(total);
  for (let i = at; i < at + colours; i++) {
    length -= counts[i] * Math.log(Math.min(1 - EPSILON, Math.max(EPSILON, counts[i] / total)));
  }
  return length;
};

/** ln Γ(twice / 2). Beyond the table, by Stirling's series. */
function logGammaOfHalf(twice: number): number {
  if (twice < LOG_GAMMA.length) return LOG_GAMMA[twice];
  const x = twice / 2;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + 1 / (12 * x);
}
