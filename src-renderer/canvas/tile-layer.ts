import { intersect, sameSize, wholeOf, type Box, type Point, type Size } from '#core/numeric/box';
import { TILE_SIDE, tileBox, tileSize, type TileAddress } from '#core/image/tiles';
import type { Look } from '#main/jobs/procedures/display';
import { apiUrl, fetchOrThrow } from '../host/client';

/** A picture that the main process can cut into tiles. */
export interface TileSource extends Size {
  file: string;
  look: Look;
}

/** Where the picture's origin lies on a canvas, and its scale, in that canvas's pixels. */
export interface Placement extends Point {
  scale: number;
}

/** A region of a picture at a mip level. `box` is in full-size pixels, and `bitmap` is 2^level times smaller. */
export interface BitmapRegion {
  box: Box;
  level: number;
  bitmap: CanvasImageSource;
}

interface Tile extends TileAddress, BitmapRegion {
  bitmap: ImageBitmap;
  /** Works like an HTTP ETag: the host answers 204 if the tile of a new picture has the same tag. */
  contentTag: string;
  /** The picture that this tile is known to be valid for. */
  sourceKey: string;
}

/** A tile takes 1 MiB. */
const MAX_CACHED_TILES = 192;
const OVERVIEW_DELAY_MS = 200;

const keyOf = ({ level, column, row }: TileAddress) => `${level}/${column}/${row}`;
const sourceKeyOf = ({ file, look }: TileSource) => `${look} ${file}`;

/**
 * Draws one picture from tiles, and fetches those that come into view. When the picture changes, the old one stays
 * until all the visible tiles of the new one are here, so it never flickers or tears.
 */
export class TileLayer {
  private readonly tiles = new Map<string, Tile>();
  private target: TileSource | undefined;
  private displayed: TileSource | undefined;
  private wanted = new Map<string, TileAddress>();
  private fetching = false;
  private failedSource: string | undefined;
  private overviewTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly onTilesLoaded: () => void,
    private readonly onFailure: (error: unknown, source: TileSource) => void,
  ) {}

  /** False while tiles are loading. */
  get isComplete(): boolean {
    return !this.fetching;
  }

  get displayedFile(): string | undefined {
    return this.displayed?.file;
  }

  prefetch(source: TileSource): void {
    if (!this.target || !sameSize(source, this.target)) return;
    this.target = source;
    this.fetchMissing();
  }

  /** Sets the picture to draw, and forgets which tiles the last frame needed. */
  beginFrame(source: TileSource | undefined): void {
    this.target = source;
    this.wanted = new Map();
    if (!source || (this.displayed && !sameSize(source, this.displayed))) this.clear();
  }

  /**
   * May be called several times in a frame, to repeat the picture. `replacement` is drawn in place of the tiles in its
   * box, which are still fetched.
   */
  draw(context: CanvasRenderingContext2D, placement: Placement, replacement?: BitmapRegion): void {
    if (!this.target) return;
    const { scale } = placement;
    // Use nearest-neighbour sampling from 2 CSS pixels per pixel, or from 2 device pixels if the scale is whole.
    context.imageSmoothingEnabled = scale < 2 || (scale < 2 * devicePixelRatio && !Number.isInteger(scale));
    const addresses = [...visibleTiles(this.target, placement, context.canvas)];
    context.save();
    if (replacement) {
      // Drawn tile by tile, so that it is rounded to the same canvas pixels as the tiles that will follow it.
      for (const address of addresses)
        drawTile(context, placement, replacement, tileBox(this.target, address) ?? replacement.box);
      const { x, y, width, height } = onCanvas(replacement.box, placement);
      context.beginPath();
      context.rect(0, 0, context.canvas.width, context.canvas.height);
      context.rect(x, y, width, height);
      context.clip('evenodd');
    }
    for (const address of addresses) {
      this.wanted.set(keyOf(address), address);
      const tile = this.shownTile(keyOf(address));
      if (tile) drawTile(context, placement, tile, tile.box);
      else this.drawCoarserTile(context, placement, address);
    }
    context.restore();
  }

  /** Ends a frame, and requests the tiles that it needed and did not have. */
  fetchMissing(): void {
    const { target } = this;
    if (!target || this.fetching || this.failedSource === sourceKeyOf(target)) return;
    const missing = [...this.wanted.values()].filter(
      (address) => this.tiles.get(keyOf(address))?.sourceKey !== sourceKeyOf(target),
    );
    clearTimeout(this.overviewTimer);
    if (missing.length > 0) void this.fetchAll(target, missing);
    else {
      this.displayed = target;
      this.overviewTimer = setTimeout(() => this.fetchOverview(target), OVERVIEW_DELAY_MS);
    }
  }

  clear(): void {
    clearTimeout(this.overviewTimer);
    for (const { bitmap } of this.tiles.values()) bitmap.close();
    this.tiles.clear();
    this.displayed = this.failedSource = undefined;
  }

  private shownTile(key: string): Tile | undefined {
    const tile = this.tiles.get(key);
    return this.displayed && tile?.sourceKey === sourceKeyOf(this.displayed) ? tile : undefined;
  }

  /** Draws the nearest coarser cached tile, enlarged, until the right one has loaded. */
  private drawCoarserTile(context: CanvasRenderingContext2D, placement: Placement, address: TileAddress): void {
    const box = this.target && tileBox(this.target, address);
    for (let levelsUp = 1; box && address.level + levelsUp <= coarsestLevel(this.target ?? box); levelsUp++) {
      const tile = this.shownTile(
        keyOf({ level: address.level + levelsUp, column: address.column >> levelsUp, row: address.row >> levelsUp }),
      );
      if (tile) return drawTile(context, placement, tile, box);
    }
  }

  /** Fetches the coarsest level, a single tile, so that `drawCoarserTile` always has one to fall back on. */
  private fetchOverview(source: TileSource): void {
    const address = { level: coarsestLevel(source), column: 0, row: 0 };
    if (!this.fetching && !this.shownTile(keyOf(address))) void this.fetchAll(source, [address]);
  }

  private async fetchAll(source: TileSource, addresses: TileAddress[]): Promise<void> {
    this.fetching = true;
    try {
      const tiles = await Promise.all(addresses.map((address) => this.fetchTile(source, address)));
      if (!this.target || !sameSize(this.target, source)) return;
      for (const tile of tiles) if (tile) this.cacheTile(tile);
      this.displayed = source;
    } catch (error) {
      this.failedSource = sourceKeyOf(source);
      this.onFailure(error, source);
    } finally {
      this.fetching = false;
      this.onTilesLoaded();
      if (this.target && sourceKeyOf(this.target) !== sourceKeyOf(source)) this.fetchMissing();
    }
  }

  private async fetchTile(source: TileSource, address: TileAddress): Promise<Tile | undefined> {
    const { file, look } = source;
    const old = this.tiles.get(keyOf(address));
    const response = await fetchOrThrow(apiUrl('tile', { file, look, ...address, have: old?.contentTag ?? '' }));
    const sourceKey = sourceKeyOf(source);
    if (response.status === 204)
      return old && this.tiles.get(keyOf(address)) === old ? { ...old, sourceKey } : undefined;
    const box = tileBox(source, address) ?? wholeOf(source);
    const pixels = new ImageData(
      new Uint8ClampedArray(await response.arrayBuffer()),
      tileSize(box, address.level).width,
    );
    return {
      ...address,
      box,
      sourceKey,
      contentTag: response.headers.get('X-Tile') ?? '',
      bitmap: await createImageBitmap(pixels),
    };
  }

  /** Evicts the least recently fetched tiles, except those in view and the top left one of each level. */
  private cacheTile(tile: Tile): void {
    const old = this.tiles.get(keyOf(tile));
    if (old && old.bitmap !== tile.bitmap) old.bitmap.close();
    this.tiles.delete(keyOf(tile));
    this.tiles.set(keyOf(tile), tile);
    for (const [key, { bitmap, column, row }] of this.tiles) {
      if (this.tiles.size <= MAX_CACHED_TILES) break;
      if (this.wanted.has(key) || column + row === 0) continue;
      bitmap.close();
      this.tiles.delete(key);
    }
  }
}

function coarsestLevel({ width, height }: Size): number {
  return Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIDE)));
}

/** The coarsest mip level that has at least one pixel per canvas pixel, or level 0 when zoomed in. */
export function levelFor(picture: Size, scale: number): number {
  return Math.min(coarsestLevel(picture), Math.max(0, Math.floor(-Math.log2(scale))));
}

export function visibleBox(picture: Size, { x, y, scale }: Placement, canvas: Size): Box | undefined {
  const [left, top] = [Math.floor(-x / scale), Math.floor(-y / scale)];
  const [right, bottom] = [Math.ceil((canvas.width - x) / scale), Math.ceil((canvas.height - y) / scale)];
  return intersect({ x: left, y: top, width: right - left, height: bottom - top }, wholeOf(picture));
}

function* visibleTiles(picture: Size, placement: Placement, canvas: Size): Generator<TileAddress> {
  const level = levelFor(picture, placement.scale);
  const box = visibleBox(picture, placement, canvas);
  if (!box) return;
  const side = TILE_SIDE << level;
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  for (let row = Math.floor(box.y / side); row * side < bottom; row++) {
    for (let column = Math.floor(box.x / side); column * side < right; column++) yield { level, column, row };
  }
}

/** Maps a box from picture to canvas. Edges are rounded to whole pixels, or hairlines would show between tiles. */
export function onCanvas(box: Box, { x, y, scale }: Placement): Box {
  const [left, top] = [Math.round(x + box.x * scale), Math.round(y + box.y * scale)];
  const [right, bottom] = [Math.round(x + (box.x + box.width) * scale), Math.round(y + (box.y + box.height) * scale)];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Draws the part of a tile that shows `box`. */
function drawTile(context: CanvasRenderingContext2D, placement: Placement, tile: BitmapRegion, box: Box): void {
  const { x, y, width, height } = onCanvas(box, placement);
  const levelScale = 2 ** -tile.level;
  const [fromX, fromY] = [(box.x - tile.box.x) * levelScale, (box.y - tile.box.y) * levelScale];
  context.drawImage(tile.bitmap, fromX, fromY, box.width * levelScale, box.height * levelScale, x, y, width, height);
}
