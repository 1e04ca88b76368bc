import { project } from '../../../numeric/matrix3';
import { LANES } from '../nnf/layout';
import type { Claims } from './claims';
import { CLEAR, isBent, type Curve } from './curves';
import { directionOf } from './edges';
import { COLOUR_FLOATS } from './layout';

/** A curve outweighs a repeat that contradicts it if its evidence is this many times the repeat's confidence. */
const OVERRULE = 1.6;
/** The repeat then withdraws by this fraction of the hole's radius. */
const WITHDRAWAL = 0.5;
/** A repeat draws a curve if it has the edge on this fraction of it, junctions aside. */
const DRAWN = 0.85;

/**
 * Decides between the curves and the repeats that have claimed pixels. A repeat that draws a curve keeps it. Where it
 * does not, the one with more evidence wins. Gives the curves that stand, and those of them that may still need a tube.
 */
export function reconcile(curves: Curve[], claims: Claims, radius: number): { standing: Curve[]; undrawn: Curve[] } {
  if (claims.isEmpty) return { standing: curves, undrawn: curves };
  const strongest = Math.max(...curves.map(({ contrast }) => contrast));
  const checks = curves
    .map((curve) => ({ curve, ...checkAgainstClaims(curve, claims) }))
    .filter(({ curve, claimed, drawn, confidence }) => {
      const evidence = curve.evidence * Math.min(1, (2 * curve.contrast) / strongest);
      return claimed < 0.3 || drawn >= DRAWN || isClearArc(curve) || evidence > OVERRULE * confidence;
    });
  const winners = checks.filter(
    ({ curve, claimed, drawn }) =>
      claimed > 0 &&
      (isClearArc(curve) || (drawn < (curve.clarity >= CLEAR ? DRAWN : DRAWN / 2) && curve.contrast > 0.4 * strongest)),
  );
  for (const { curve } of winners) withdrawNear(claims, curve, Math.ceil(WITHDRAWAL * radius));
  const undrawn = checks.filter((check) => {
    const { claimed, drawn } = winners.length > 0 ? checkAgainstClaims(check.curve, claims) : check;
    return claimed < 0.95 || drawn < DRAWN;
  });
  return { standing: checks.map(({ curve }) => curve), undrawn: undrawn.map(({ curve }) => curve) };
}

/** A homography follows a bend only roughly. */
function isClearArc(curve: Curve): boolean {
  return curve.clarity >= CLEAR && curve.evidence >= 1 && isBent(curve.bridges);
}

function withdrawNear({ labels, box }: Claims, { bridges, analysis }: Curve, radius: number): void {
  for (let k = 0; k < bridges.length; k += Math.ceil(radius / analysis.scale / 4)) {
    const x = Math.round(bridges[k].x) - box.x;
    const y = Math.round(bridges[k].y) - box.y;
    for (let v = Math.max(0, y - radius); v < Math.min(box.height, y + radius); v++) {
      const half = Math.round(Math.sqrt(radius ** 2 - (v - y) ** 2));
      labels.fill(0, v * box.width + Math.max(0, x - half), v * box.width + Math.max(0, Math.min(box.width, x + half)));
    }
  }
}

/** The fraction of a curve's bridges that is claimed; the fraction of that where the claims draw the edge; and their confidence. */
function checkAgainstClaims({ analysis, chain, step, solidity }: Curve, claims: Claims) {
  const { features, scale } = analysis;
  const { box } = claims;
  const fullStep = step.reduce((sum, value) => sum + value * value, 0);
  const counts = { wanted: 0, claimed: 0, drawn: 0, confidence: 0 };
  for (let k = 1; k < chain.length - 1; k += 2) {
    const point = chain[k];
    if (point.sides || !analysis.isWanted(point.x, point.y)) continue;
    counts.wanted++;
    const x = scale * (point.x + features.x);
    const y = scale * (point.y + features.y);
    const at = (Math.floor(y) - box.y) * box.width + Math.floor(x) - box.x;
    const label = claims.labels[at];
    if (!label) continue;
    counts.claimed++;
    counts.confidence += claims.confidence[at] / 255;
    const tangent = directionOf(chain[k - 1], chain[k + 1]);
    let product = 0;
    for (let side = -1; side <= 1; side += 2) {
      const source = project(
        claims.transforms[label],
        x - 1.5 * scale * side * tangent.y,
        y + 1.5 * scale * side * tangent.x,
      );
      const u = source.x / scale - features.x;
      const v = source.y / scale - features.y;
      const pixel = analysis.isInside(u, v) ? LANES * ((v | 0) * features.width + (u | 0)) : NaN;
      for (let c = 0; c < COLOUR_FLOATS; c++) product += side * step[c] * features.pixels[pixel + c];
    }
    if (product > 0.4 * fullStep) counts.drawn++;
  }
  const claimed = Math.max(1, counts.claimed);
  return {
    claimed: counts.claimed / Math.max(1, counts.wanted),
    drawn: counts.drawn / claimed / solidity,
    confidence: counts.confidence / claimed,
  };
}
