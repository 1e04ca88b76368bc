import type { Work } from '../../runtime/work';
import { enclose, intersect, widen, type Box, type Size } from '../../numeric/box';
import { withMaps } from '../picture';
import type { Raster } from '../raster';
import type { SeamCorrection, SourceMap } from '../source-map';
import type { Barred } from './joins';
import kernel, { type SeamTile } from './seams.kernel';

export interface SeamOptions {
  /** The collage's sources. Their leading pictures tell edges from seams, alike for all maps of a material. */
  guides: Raster[];
  /** For each source, what must not be read: the hole, and transparent pixels. */
  barred?: Barred[];
  /** The distance in pixels over which a correction fades. Without it, a mismatch spreads over the whole fill. */
  reach?: number;
  /** A mismatch of more than this share of white is taken for an edge between two things, and is left alone. */
  edge?: number;
  /** The same against the pixels that stay, if it is to differ. */
  rimEdge?: number;
  /** The directions in which the result repeats. */
  wrap?: { x: boolean; y: boolean };
}

/** The most pixels that are solved at once. A larger area is cut into overlapping tiles. */
const WHOLE_AREA = 2 ** 21;
/** Tiles overlap by this many reaches, over which what one of them misses fades to under 1%. */
const OVERLAP = 5;
const TILED_REACH = 48;

/**
 * Hides seams in the gradient domain (Pérez et al.): it adds the smoothest field that makes the step across each cut
 * what the sources have there, and the step across the rim lead exactly into the pixels that stay.
 * The collage's pieces must not be turned.
 */
export function seamCorrection({
  guides,
  barred = [],
  reach = Infinity,
  edge = 0.55,
  rimEdge = edge,
  wrap,
}: SeamOptions): SeamCorrection {
  const bare = (rasters: Raster[]) => rasters.map((raster) => withMaps(raster, []));
  return async (gathered: Raster, sources: Raster[], map: SourceMap, work: Work) => {
    const tiles = separate(map).flatMap((box) => tilesOf(box, map, reach, wrap));
    const job = { gathered, sources: bare(sources), map, guides: bare(guides), barred, edge, rimEdge, tiles };
    const area = tiles.reduce((sum, { window }) => sum + window.width * window.height, 0);
    await work.parallelFor(kernel, job, tiles.length, { cost: 2 * area });
  };
}

/** The map's boxes, with those that touch joined. */
function separate(map: SourceMap): Box[] {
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

function tilesOf(box: Box, size: Size, reach: number, wrap = { x: false, y: false }): SeamTile[] {
  if (!wrap.x && !wrap.y && reach > TILED_REACH && box.width * box.height <= WHOLE_AREA) {
    return [{ core: box, window: widen(box, 1, size), reach }];
  }
  reach = Math.min(reach, TILED_REACH);
  const margin = Math.ceil(OVERLAP * reach);
  const side = Math.max(384, 4 * margin);
  const across = spans(box.x, box.width, side, margin, wrap.x ? undefined : size.width);
  const down = spans(box.y, box.height, side, margin, wrap.y ? undefined : size.height);
  return down.flatMap((rows) =>
    across.map((columns) => ({
      core: { x: columns.start, y: rows.start, width: columns.length, height: rows.length },
      window: { x: columns.from, y: rows.from, width: columns.to - columns.from, height: rows.to - rows.from },
      reach,
    })),
  );
}

/** Even parts of a range, each with its margins. `limit` is the picture's side, unless that wraps. */
function spans(first: number, length: number, side: number, margin: number, limit?: number) {
  const count = Math.ceil(length / side);
  const lowest = limit === undefined ? -Infinity : Math.max(0, first - 1);
  const highest = limit === undefined ? Infinity : Math.min(limit, first + length + 1);
  return Array.from({ length: count }, (_, k) => {
    const [start, end] = [k, k + 1].map((edge) => first + Math.round((edge * length) / count));
    return { start, length: end - start, from: Math.max(lowest, start - margin), to: Math.min(highest, end + margin) };
  });
}
