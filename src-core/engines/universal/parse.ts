import type { SimulationSettings } from './settings';
import { NONE, ROOT, Trie, type Tolerance } from './trie';

/** A universal type class. Node k is the k-th phrase of the sequence, and keeps its exact pixels. */
export interface Parsing {
  tree: Trie;
  /** The length of the last phrase if the sequence ends on a node that the tree already had, and otherwise 0. */
  tailVectors: number;
}

type ParseSettings = Pick<SimulationSettings, 'quantizer' | 'tolerance' | 'vectorSize' | 'phraseLength'>;

/** How far the mean phrase length may be off its target, as the logarithm of their ratio. */
const LENGTH_SLACK = 0.08;
const MAX_CORRECTIONS = 8;
/** The adaptive tolerance stays between these: from exact matches to any match. */
const LEAST_TOLERANCE = 0.01;
const MOST_TOLERANCE = 1024;

/** Algorithm 1, with the vectors and the quantizer of section 5.2. */
export function parse(symbols: Int16Array, settings: ParseSettings, checkpoint: () => void): Parsing {
  const { quantizer, tolerance, vectorSize, phraseLength } = settings;
  const targetVectors = phraseLength / vectorSize;
  const parseWith: Parser = (allowed, onPhrase) =>
    parseLz78(new Trie(symbols, vectorSize, allowed), checkpoint, onPhrase);
  if (quantizer === 'adaptive') {
    return bisectTolerance(parseWith, targetVectors, steerTolerance(parseWith, targetVectors, tolerance));
  }
  if (quantizer === 'none' || quantizer === 'levels' || tolerance === 0) return parseWith();
  return parseWith((treeDepth) => (quantizer === 'fixed' ? tolerance : tolerance * falling(treeDepth, targetVectors)));
}

/** Where the phrase of `node` starts in the sequence. */
export function phraseStart({ label, treeDepth, vectorSize }: Trie, node: number): number {
  return label[node] - (treeDepth[node] - 1) * vectorSize;
}

type PhraseListener = (meanVectors: number, treeDepth: number) => void;
type Parser = (tolerance?: Tolerance, onPhrase?: PhraseListener) => Parsing;

/** Follows the tree for as long as the vectors match, adds a node for the first that does not, and starts again. */
function parseLz78(tree: Trie, checkpoint: () => void, onPhrase?: PhraseListener): Parsing {
  const { symbols, vectorSize } = tree;
  let node = ROOT;
  for (let at = 0, nextCheckpoint = 0; at + vectorSize <= symbols.length; at += vectorSize) {
    if (at >= nextCheckpoint) {
      checkpoint();
      nextCheckpoint = at + 0x8000;
    }
    const child = tree.find(node, symbols, at);
    if (child === NONE) {
      tree.add(node, at);
      onPhrase?.((at / vectorSize + 1) / (tree.size - 1), tree.treeDepth[node] + 1);
    }
    node = child === NONE ? ROOT : child;
  }
  return { tree, tailVectors: tree.treeDepth[node] };
}

/** The thesis lowers the threshold with tree depth, and does not say how. Here it is halved at the target length. */
function falling(treeDepth: number, targetVectors: number): number {
  return 1 / (1 + treeDepth / targetVectors);
}

/**
 * The first stage of the adaptive quantizer: adjusts the tolerance by feedback while the tree grows. It returns the
 * geometric mean of the values taken, with later ones weighted more.
 */
function steerTolerance(parseWith: Parser, targetVectors: number, start: number): number {
  let tolerance = Math.max(start, LEAST_TOLERANCE);
  let sum = 0;
  let weight = 0;
  let phrases = 0;
  parseWith(
    (treeDepth) => tolerance * falling(treeDepth, targetVectors),
    (meanVectors, treeDepth) => {
      const error = Math.log(targetVectors / meanVectors);
      // The mean lags. Acting on it while the latest phrase already errs the other way would overshoot.
      if (Math.abs(error) > LENGTH_SLACK && error * (targetVectors - treeDepth) > 0) {
        tolerance = Math.min(MOST_TOLERANCE, Math.max(LEAST_TOLERANCE, tolerance * 1.05 ** Math.sign(error)));
      }
      sum += ++phrases * Math.log(tolerance);
      weight += phrases;
    },
  );
  return weight > 0 ? Math.exp(sum / weight) : tolerance;
}

/** The second stage: parses with one fixed threshold for each tree depth, and bisects while the target is missed. */
function bisectTolerance(parseWith: Parser, targetVectors: number, tolerance: number): Parsing {
  let low = 0;
  let high = Infinity;
  let best: { parsing: Parsing; miss: number } | undefined;
  for (let attempt = 0; ; attempt++) {
    const fixed = tolerance;
    const parsing = parseWith((treeDepth) => fixed * falling(treeDepth, targetVectors));
    const { symbols, vectorSize, size } = parsing.tree;
    const error = Math.log((targetVectors * Math.max(1, size - 1) * vectorSize) / symbols.length);
    if (!best || Math.abs(error) < best.miss) best = { parsing, miss: Math.abs(error) };
    if (best.miss <= LENGTH_SLACK || attempt === MAX_CORRECTIONS) return best.parsing;
    if (error > 0) low = tolerance;
    else high = tolerance;
    tolerance = low > 0 && high < Infinity ? Math.sqrt(low * high) : tolerance * Math.exp(error * (attempt + 1));
    tolerance = Math.min(MOST_TOLERANCE, tolerance);
  }
}
