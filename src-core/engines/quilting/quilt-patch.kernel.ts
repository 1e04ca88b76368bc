import { enclose, type Box } from '../../numeric/box';
import { Random } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import type { Kernel } from '../../runtime/work';
import { choosePatch } from './choose-patch';
import { EMPTY, SCAN_BATCH } from './layout';
import { MAX_OFFSETS } from './offsets';
import { bindQuilt, type Quilt } from './quilt';
import bindQuilting from './quilting.generated';
import type { Site } from './sites';
import { UsagePenalty } from './usage-penalty';

/** The memory that one thread needs to place a patch. */
interface Scratch {
  /** The copy of the canvas under the window. */
  window: Int32Array;
  /** The graph cut's result for each pixel of the window. */
  labels: Uint8Array;
  /** The sums of squared differences of one row of candidate patches. */
  ssds: Int32Array;
  /** The tables of assembly/parts/seam-estimate.ts. */
  seamEstimate: Uint8Array;
  /** Holds the window's sampled pixels, the probes, during the search, and then the graph during the cut. */
  probesOrGraph: Uint8Array;
}

/** Each chunk places the patch of one site. No two of their windows overlap. */
interface Round {
  quilt: Quilt;
  sites: Site[];
  scratches: Scratch[];
  /** 1 for each scratch that a thread is using. */
  locks: Int32Array;
}

/** The coarse graph cut has about this many points each way. */
const COARSE_CUT_SIDE = 48;

/** Enough for windows of up to `windowArea` pixels. A pixel has at most one probe and one node. */
export function createScratch(arena: Arena, windowArea: number): Scratch {
  const { GRAPH_BYTES_PER_PIXEL, PROBE_BYTES, SEAM_ESTIMATE_BYTES } = bindQuilting(arena.memory);
  return {
    window: arena.take(Int32Array, windowArea),
    labels: arena.take(Uint8Array, windowArea),
    ssds: arena.take(Int32Array, SCAN_BATCH * Math.ceil(MAX_OFFSETS / SCAN_BATCH)),
    seamEstimate: arena.take(Uint8Array, SEAM_ESTIMATE_BYTES.value),
    probesOrGraph: arena.take(Uint8Array, Math.max(PROBE_BYTES.value, GRAPH_BYTES_PER_PIXEL.value) * windowArea),
  };
}

export default {
  name: 'quilt-patch',
  run({ quilt, sites, scratches, locks }, chunk, checkpoint) {
    checkpoint();
    // Takes the first free scratch, so that no more of them are paged in than there are threads.
    let k = 0;
    while (Atomics.exchange(locks, k, 1) === 1) k = (k + 1) % scratches.length;
    try {
      placePatch(quilt, sites[chunk], scratches[k], checkpoint);
    } finally {
      Atomics.store(locks, k, 0);
    }
  },
} satisfies Kernel<Round>;

/** One step of quilting: reads the window, chooses a patch, cuts it and pastes it. */
function placePatch(quilt: Quilt, site: Site, scratch: Scratch, checkpoint: () => void): void {
  const { window, core, lockedAxis } = site;
  const { width, height } = window;
  const { atlas } = quilt;
  const wasm = bindQuilt(quilt);
  // The spacing of the coarse cut's points. A thin window still gets 8 of them across.
  const cutStep = Math.max(
    1,
    Math.min(Math.round(Math.sqrt(width * height) / COARSE_CUT_SIDE), width >> 3, height >> 3),
  );

  wasm.loadWindow(addressOf(scratch.window), window.x, window.y, width, height);
  wasm.prepareSeamEstimate(addressOf(scratch.seamEstimate), cutStep);
  const probeCount = wasm.setProbes(addressOf(scratch.probesOrGraph), atlas.cellSize, atlas.width / atlas.cellSize);
  const origin = choosePatch({
    quilt,
    wasm,
    window,
    lockedAxis,
    required: requiredPart(site, scratch.window),
    usagePenalty: new UsagePenalty(quilt, window),
    random: new Random(quilt.seed, site.key),
    probeCount,
    ssds: scratch.ssds,
  });
  checkpoint();

  const labels = addressOf(scratch.labels);
  wasm.graphCut(origin, cutStep, labels, addressOf(scratch.probesOrGraph));
  const isRepair = !core;
  if (!isRepair || wasm.seamCostSaved(labels) > 0) wasm.pastePatch(origin, labels);
}

/**
 * The part of the window that must come from inside an exemplar: the box around its middle half and the empty pixels of
 * its core. The rest may overhang the exemplar's edge, as the cut never takes an unusable pixel.
 */
function requiredPart({ window, core }: Site, positions: Int32Array): Box {
  const [x, y] = [window.width >> 2, window.height >> 2];
  let required = { x, y, width: window.width - 2 * x, height: window.height - 2 * y };
  if (!core) return required;
  const [left, top] = [core.x - window.x, core.y - window.y];
  for (let row = top; row < top + core.height; row++) {
    const start = row * window.width + left;
    const line = positions.subarray(start, start + core.width);
    const first = line.indexOf(EMPTY);
    if (first < 0) continue;
    required = enclose(required, { x: left + first, y: row, width: line.lastIndexOf(EMPTY) + 1 - first, height: 1 });
  }
  return required;
}
