import type { Settings } from './settings';
import { NONE, ROOT, Trie, type Tolerance } from './trie';

/** A universal type class. Node k is the k-th phrase of the sequence, and keeps its exact pixels. */
export interface Parsing {
  tree: Trie;
  /** In vectors: the last phrase, which the tree already had. */
  tailDepth: number;
}

type ParseSettings = Pick<Settings, 'quantizer' | 'tolerance' | 'vectorSize' | 'phraseLength'>;

/** How far the mean phrase length may be off its target, as the logarithm of their ratio. */
const LENGTH_SLACK = 0.08;
const MAX_CORRECTIONS = 8;
/** The adaptive tolerance stays between these: from exact matches to any match. */
const [LEAST_TOLERANCE, MOST_TOLERANCE] = [0.01, 1024];

/** Algorithm 1, with the vectors and the quantizer of section 5.2. */
export function parse(symbols: Int16Array, settings: ParseSettings, checkpoint: () => void): Parsing {
  const { quantizer, tolerance, vectorSize, phraseLength } = settings;
  const targetDepth = phraseLength / vectorSize;
  const parseWith: Parser = (allowed, onPhrase) => grow(new Trie(symbols, vectorSize, allowed), checkpoint, onPhrase);
  if (quantizer === 'adaptive') {
    return fixTolerance(parseWith, targetDepth, steerTolerance(parseWith, targetDepth, tolerance));
  }
  if (quantizer === 'none' || quantizer === 'levels' || tolerance === 0) return parseWith();
  return parseWith((depth) => (quantizer === 'fixed' ? tolerance : tolerance * falling(depth, targetDepth)));
}

/** Where the phrase of `node` starts in the sequence. */
export function phraseStart({ label, depth, vectorSize }: Trie, node: number): number {
  return label[node] - (depth[node] - 1) * vectorSize;
}

type PhraseListener = (meanDepth: number, depth: number) => void;
type Parser = (tolerance?: Tolerance, onPhrase?: PhraseListener) => Parsing;

function grow(tree: Trie, checkpoint: () => void, onPhrase?: PhraseListener): Parsing {
  const { symbols, vectorSize } = tree;
  let node = ROOT;
  for (let at = 0, due = 0; at + vectorSize <= symbols.length; at += vectorSize) {
    if (at >= due) {
      checkpoint();
      due = at + 0x8000;
    }
    const child = tree.find(node, symbols, at);
    if (child === NONE) {
      tree.add(node, at);
      onPhrase?.((at / vectorSize + 1) / (tree.size - 1), tree.depth[node] + 1);
    }
    node = child === NONE ? ROOT : child;
  }
  return { tree, tailDepth: tree.depth[node] };
}

/** The thesis lowers the threshold with depth, and does not say how. Here it is halved at the target length. */
function falling(depth: number, targetDepth: number): number {
  return 1 / (1 + depth / targetDepth);
}

/** The first stage: nudges the tolerance while the tree grows, and returns the value that it hovered around. */
function steerTolerance(parseWith: Parser, targetDepth: number, start: number): number {
  let tolerance = Math.max(start, LEAST_TOLERANCE);
  let [sum, weight, phrases] = [0, 0, 0];
  parseWith(
    (depth) => tolerance * falling(depth, targetDepth),
    (meanDepth, depth) => {
      const error = Math.log(targetDepth / meanDepth);
      // The mean lags. Acting on it while the latest phrase already errs the other way would overshoot.
      if (Math.abs(error) > LENGTH_SLACK && error * (targetDepth - depth) > 0) {
        tolerance = Math.min(MOST_TOLERANCE, Math.max(LEAST_TOLERANCE, tolerance * 1.05 ** Math.sign(error)));
      }
      sum += ++phrases * Math.log(tolerance);
      weight += phrases;
    },
  );
  return weight > 0 ? Math.exp(sum / weight) : tolerance;
}

/** The second stage: one fixed threshold for each depth. While the target is missed, it is corrected by bisection. */
function fixTolerance(parseWith: Parser, targetDepth: number, tolerance: number): Parsing {
  let [low, high] = [0, Infinity];
  let best: { parsing: Parsing; miss: number } | undefined;
  for (let attempt = 0; ; attempt++) {
    const fixed = tolerance;
    const parsing = parseWith((depth) => fixed * falling(depth, targetDepth));
    const { symbols, vectorSize, size } = parsing.tree;
    const error = Math.log((targetDepth * Math.max(1, size - 1) * vectorSize) / symbols.length);
    if (!best || Math.abs(error) < best.miss) best = { parsing, miss: Math.abs(error) };
    if (best.miss <= LENGTH_SLACK || attempt === MAX_CORRECTIONS) return best.parsing;
    if (error > 0) low = tolerance;
    else high = tolerance;
    tolerance = low > 0 && high < Infinity ? Math.sqrt(low * high) : tolerance * Math.exp(error * (attempt + 1));
    tolerance = Math.min(MOST_TOLERANCE, tolerance);
  }
}
