// Gradient-domain seam hiding (Pérez, Gangnet and Blake, "Poisson image editing", 2003). The moved pixels are cut into
// tiles. For each, seam-system.ts measures how far the gradient across every cut is from the sources' own, the multigrid
// solver finds the smoothest field that makes up the differences, and that field is added to the gathered pixels.
import type { Work } from '../../runtime/work';
import { enclose, intersect, widen, type Box, type Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { isNormalMap, withMaps } from '../picture';
import type { Raster } from '../raster';
import type { SeamCorrection, SourceMap } from '../source-map';
import type { Barred } from './seam-meter';
import kernel, { type SeamTile } from './seams.kernel';

export interface SeamOptions {
  /** The collage's sources. Their leading pictures tell edges from seams, alike for all maps of a material. */
  guides: Raster[];
  /** For each source, what must not be read: the hole, and transparent pixels. */
  barred?: Barred[];
  /** The distance in pixels over which a correction falls by a factor of e. Without it, it covers the whole fill. */
  decayLength?: number;
  /** A mismatch of more than this fraction of white is taken for an object's outline, and is left alone. */
  edge?: number;
  /** The same on the rim, where moved pixels meet those that stay. By default it is `edge`. */
  rimEdge?: number;
  /** How many times more a mismatch of hue counts towards `edge` than one of brightness. */
  hueWeight?: number;
  /** Works out the broad change of light first, and applies `edge` to the rest. It takes twice as long. */
  findsLight?: boolean;
  /**
   * The correction changes more readily where the picture itself does, so that an outline takes up a step and the
   * surface beside it is not smudged. An outline is a step of at least this fraction of white between two pixels.
   */
  yieldsAt?: number;
  /** The directions in which the result repeats. */
  wrap?: Wrap;
}

/** The most pixels that are solved at once. A larger area is cut into overlapping tiles. */
const MAX_UNTILED_AREA = 2 ** 21;
/** Tiles overlap by this many decay lengths, over which the effect of a seam outside the tile falls to under 1%. */
const OVERLAP = 5;
/** In tiles the decay length is capped, which bounds their margins. */
const MAX_TILED_DECAY = 48;

/** The correction for a collage whose patches all keep their orientation. */
export function seamCorrection({
  guides,
  barred = [],
  decayLength = Infinity,
  edge = 0.55,
  rimEdge = edge,
  hueWeight = 1,
  findsLight = false,
  yieldsAt,
  wrap,
}: SeamOptions): SeamCorrection {
  // The job is cloned for each thread, so a material's other maps are left out of it.
  const withoutMaps = (rasters: Raster[]) => rasters.map((raster) => withMaps(raster, []));
  return async (gathered: Raster, sources: Raster[], map: SourceMap, work: Work, role?: string) => {
    const tiles = disjointBoxes(map).flatMap((box) => tilesOf(box, map, decayLength, wrap));
    const job = {
      gathered,
      sources: withoutMaps(sources),
      map,
      guides: withoutMaps(guides),
      barred,
      role: isNormalMap(role) ? role : undefined,
      edge,
      rimEdge,
      hueWeight,
      findsLight,
      yieldsAt,
      tiles,
    };
    const area = tiles.reduce((sum, { window }) => sum + window.width * window.height, 0);
    await work.parallelFor(kernel, job, tiles.length, { cost: 2 * area });
  };
}

/** The map's boxes, with those that touch merged into their bounding box. */
function disjointBoxes(map: SourceMap): Box[] {
  let apart: Box[] = [];
  for (let box of map.boxes) {
    for (let count = -1; count !== apart.length;) {
      count = apart.length;
      apart = apart.filter((other) => {
        const touches = intersect(widen(box, 1, map), other);
        if (touches) box = enclose(box, other);
        return !touches;
      });
    }
    apart.push(box);
  }
  return apart;
}

function tilesOf(box: Box, size: Size, decayLength: number, wrap = { x: false, y: false }): SeamTile[] {
  if (!wrap.x && !wrap.y && decayLength > MAX_TILED_DECAY && box.width * box.height <= MAX_UNTILED_AREA) {
    return [{ core: box, window: widen(box, 1, size), decayLength }];
  }
  decayLength = Math.min(decayLength, MAX_TILED_DECAY);
  const margin = Math.ceil(OVERLAP * decayLength);
  const side = Math.max(384, 4 * margin);
  const across = splitRange(box.x, box.width, side, margin, wrap.x ? undefined : size.width);
  const down = splitRange(box.y, box.height, side, margin, wrap.y ? undefined : size.height);
  return down.flatMap((rows) =>
    across.map((columns) => ({
      core: { x: columns.start, y: rows.start, width: columns.length, height: rows.length },
      window: { x: columns.from, y: rows.from, width: columns.to - columns.from, height: rows.to - rows.from },
      decayLength,
    })),
  );
}

/** Splits a range into equal parts of at most `side`, each with margins. `limit` is the picture's side, unless that wraps. */
function splitRange(first: number, length: number, side: number, margin: number, limit?: number) {
  const count = Math.ceil(length / side);
  const lowest = limit === undefined ? -Infinity : Math.max(0, first - 1);
  const highest = limit === undefined ? Infinity : Math.min(limit, first + length + 1);
  return Array.from({ length: count }, (_, k) => {
    const [start, end] = [k, k + 1].map((edge) => first + Math.round((edge * length) / count));
    return { start, length: end - start, from: Math.max(lowest, start - margin), to: Math.min(highest, end + margin) };
  });
}
