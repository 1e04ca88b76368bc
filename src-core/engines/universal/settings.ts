import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Scan } from './scans';

/** The quantizers of section 5.2, in the order in which the thesis builds them up. */
type Quantizer = 'none' | 'levels' | 'fixed' | 'falling' | 'adaptive';

/** How phrases are put into the result: along its scan (5.1), by their own steps (5.4), or as unturned patches. */
export type PhraseLayout = 'scan' | 'directions' | 'pieces';

export interface SimulationOptions {
  /** From 0, long phrases, to 1, short ones. It decides the lengths that are left unset. */
  freedom: number;
  scan: Scan;
  quantizer: Quantizer;
  /** In grey levels of 255. */
  tolerance: number;
  /** In pixels. */
  phraseLength?: number;
  vectorSize?: number;
  predictor: boolean;
  context: boolean;
  /** In vectors: both m and c of section 5.3. */
  contextDepth?: number;
  layout: PhraseLayout;
  raggedness: number;
  align: boolean;
  smooth: boolean;
  evenTone: boolean;
  wrap: Wrap;
}

export type SimulationSettings = Required<SimulationOptions>;

export const LONGEST_PHRASE = 2 ** 18;
const SHORTEST_PHRASE = 16;
const FEWEST_PHRASES = 16;
const VECTORS_PER_PHRASE = 6;
/** The thesis has a context of 6 vectors for phrases of 16. */
const CONTEXT_PER_PHRASE = 6 / 16;

/** Fills in the lengths. They follow the samples' size, as a sharper photograph of one wall has larger stones. */
export function resolveSettings(
  options: SimulationOptions,
  samples: readonly Size[],
  result: Size,
): SimulationSettings {
  const area = Math.min(result.width * result.height, Math.max(...samples.map(({ width, height }) => width * height)));
  const longest = Math.max(SHORTEST_PHRASE, area / FEWEST_PHRASES);
  const byFreedom = Math.round(longest * (SHORTEST_PHRASE / longest) ** options.freedom);
  const phraseLength = options.phraseLength ?? Math.min(LONGEST_PHRASE, byFreedom);
  // A phrase of d vectors needs all its d - 1 prefixes as earlier phrases, so long phrases need long vectors.
  const vectorSize = options.vectorSize ?? 2 ** Math.max(0, Math.round(Math.log2(phraseLength / VECTORS_PER_PHRASE)));
  const contextDepth = options.contextDepth ?? Math.ceil((CONTEXT_PER_PHRASE * phraseLength) / vectorSize);
  return { ...options, phraseLength, vectorSize, contextDepth };
}
