// Universal simulation of one texture or a mixture (Brown Rodriguez, "Universal Simulation of Textures"). Section and
// algorithm numbers in this folder are those of that thesis.
//
// 1. `scanOrder` reads each texture along a space-filling curve, and `symbolsOf` makes grey symbols of its pixels.
// 2. `parse` cuts that sequence into phrases by LZ78. The sequences with the same parsing tree form its type class.
// 3. `TypeClassSampler` draws a random member of the class, phrase by phrase. `interleave` mixes the textures' phrases.
// 4. A `Placer` writes each phrase into the source map.
// 5. When the map is rendered, `smoothing` hides the joins with a steerable pyramid.
import { formatSize, type Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { Random } from '../../numeric/random';
import { createSourceMap, type Collage, type SourceMap } from '../../image/source-map';
import { subtask, type Work } from '../../runtime/work';
import { BackReferences } from './back-references';
import { alongScan, byDirections } from './layouts';
import { apportion, interleave, type Placer, type Component } from './mixture';
import { parse } from './parse';
import { asPatches } from './patches';
import { TypeClassSampler } from './sampler';
import { scanOrder, type Scan } from './scans';
import { excerpt, symbolsOf } from './sequence';
import { resolveSettings, type SimulationOptions, type SimulationSettings } from './settings';
import { smoothing } from './smoothing/smooth';
import { raggedWarp } from './warp';

interface Simulation {
  collage: Collage;
  /** In bits: the logarithm of the number of arrangements that the seed chose from. */
  entropy: number;
  /**
   * Whether the arrangements are equally likely and all give different pictures. If not, `entropy` is an upper bound.
   */
  exact: boolean;
  /** The mean, in pixels, over the parsed sequences. */
  phraseLength: number;
  /** The options as they were used. */
  settings: SimulationSettings;
}

export interface SimulationTask {
  textures: Picture[];
  /** How much of the result each texture covers, in any unit. */
  weights: number[];
  /** Whether they are all samples of one texture, whose tones may fade into each other. */
  alike: boolean;
  size: Size;
  seed: number;
}

/** A tiny sample is repeated up to this many pixels before it is parsed. */
const SHORTEST_SEQUENCE = 2 ** 16;
/** This bounds a tree's memory. */
const MOST_VECTORS = 2 ** 21;

export async function simulate(task: SimulationTask, options: SimulationOptions, work: Work): Promise<Simulation> {
  const { textures, weights, alike, size, seed } = task;
  const quotas = apportion(weights, size.width * size.height);
  const present = textures.filter((_, i) => quotas[i] > 0);
  const settings = resolveSettings(options, present, size);
  const components: Component[] = [];
  for (const [i, texture] of textures.entries()) {
    if (quotas[i] > 0) components.push(await parseComponent(texture, i + 1, quotas[i], settings, work));
    work.progress((0.5 * (i + 1)) / textures.length);
  }
  const phraseLength =
    components.reduce((total, { positions }) => total + positions.length, 0) /
    components.reduce((total, { sampler }) => total + sampler.phraseCount, 0);

  const map = createSourceMap(size);
  const place = withProgress(await createPlacer(map, settings, phraseLength, seed, work), map, subtask(work, 0.5, 1));
  const entropy = interleave(components, place, settings.layout === 'directions', new Random(seed));
  const uncut = components.every(({ quota, positions }) => quota % positions.length === 0);
  const exact = uncut && settings.layout === 'scan' && !settings.context;
  if (settings.smooth) work.preview(() => ({ map, sources: textures }));
  const correctSeams = settings.smooth ? smoothing(settings, phraseLength, alike) : undefined;
  return { collage: { map, sources: textures, correctSeams }, entropy, exact, phraseLength, settings };
}

/** A quota beyond the texture's size is met by several members of one class, which keeps the phrases' length. */
async function parseComponent(
  texture: Picture,
  input: number,
  quota: number,
  settings: SimulationSettings,
  work: Work,
) {
  const { width, height } = texture;
  const { checkpoint } = work;
  const longest = Math.min(Math.max(width * height, SHORTEST_SEQUENCE), MOST_VECTORS * settings.vectorSize);
  const length = Math.ceil(quota / Math.ceil(quota / longest));
  const positions = excerpt(await memoizedScan(settings.scan, texture, work), length, settings);
  const symbols = symbolsOf(texture, positions, settings, checkpoint);
  const parsing = parse(symbols, settings, checkpoint);
  const backReferences = settings.context
    ? new BackReferences(parsing.tree, settings.contextDepth, checkpoint)
    : undefined;
  return { texture, input, quota, positions, symbols, sampler: new TypeClassSampler(parsing), backReferences };
}

function memoizedScan(scan: Scan, size: Size, work: Work): Promise<Uint32Array> {
  return work.memoize(`universal scan ${scan} ${formatSize(size)}`, () => scanOrder(scan, size, work.checkpoint));
}

async function createPlacer(
  map: SourceMap,
  settings: SimulationSettings,
  phraseLength: number,
  seed: number,
  work: Work,
) {
  const order = await memoizedScan(settings.scan, map, work);
  if (settings.layout === 'scan') return alongScan(map, order);
  if (settings.layout === 'directions') return byDirections(map, order);
  const warp = raggedWarp(map, Math.sqrt(phraseLength), settings.raggedness, seed, work.checkpoint);
  return asPatches(map, order, warp, settings.align);
}

function withProgress(place: Placer, { width, height }: Size, work: Work): Placer {
  let covered = 0;
  let unreported = 0;
  return (phrase, limit) => {
    const count = place(phrase, limit);
    covered += count;
    unreported += phrase.length;
    if (unreported >= 0x4000) {
      work.progress(covered / (width * height));
      unreported = 0;
    }
    return count;
  };
}
