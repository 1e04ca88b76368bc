import { intersect, sameSize, wholeOf, type Box, type Point, type Size } from '#core/numeric/box';
import { TILE_SIDE, tileBox, tileSize, type TileAddress } from '#core/image/tiles';
import type { Look } from '#main/jobs/tasks/display';
import { apiUrl, fetchOrThrow } from '../host/client';

/** A picture that the main process can cut into tiles. */
export interface Shown extends Size {
  file: string;
  look: Look;
}

/** Where the picture's origin lies on a canvas, and its scale, in that canvas's pixels. */
export interface Placement extends Point {
  scale: number;
}

/** A part of a picture, reduced by 2^level. */
export interface BitmapRegion {
  box: Box;
  level: number;
  bitmap: CanvasImageSource;
}

interface Tile extends TileAddress, BitmapRegion {
  bitmap: ImageBitmap;
  tag: string;
  /** The picture that it is known to be right for. */
  of: string;
}

/** Each takes 1 MiB. */
const MOST_TILES = 192;
const OVERVIEW_DELAY_MS = 200;

const keyOf = ({ level, column, row }: TileAddress) => `${level}/${column}/${row}`;
const identityOf = ({ file, look }: Shown) => `${look} ${file}`;

/**
 * Draws one picture from tiles, and fetches those that come into view. When the picture changes, the old one stays
 * until all the visible tiles of the new one are here, so it never flickers or tears.
 */
export class TileLayer {
  private readonly tiles = new Map<string, Tile>();
  private target: Shown | undefined;
  private displayed: Shown | undefined;
  private wanted = new Map<string, TileAddress>();
  private fetching = false;
  private failed: string | undefined;
  private overviewTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly onArrival: () => void,
    private readonly onFailure: (error: unknown, shown: Shown) => void,
  ) {}

  /** Whether what the last frame drew is all that it should have. */
  get isCurrent(): boolean {
    return !this.fetching;
  }

  get displayedFile(): string | undefined {
    return this.displayed?.file;
  }

  prefetch(shown: Shown): void {
    if (!this.target || !sameSize(shown, this.target)) return;
    this.target = shown;
    this.fetchMissing();
  }

  /** Starts a frame. */
  aim(shown: Shown | undefined): void {
    this.target = shown;
    this.wanted = new Map();
    if (!shown || (this.displayed && !sameSize(shown, this.displayed))) this.clear();
  }

  /** May be called several times in a frame, to repeat the picture. The tiles under `cover` are fetched all the same. */
  draw(context: CanvasRenderingContext2D, placement: Placement, cover?: BitmapRegion): void {
    if (!this.target) return;
    const { scale } = placement;
    // Pixels show as squares once they are large for the eye, or all of one size.
    context.imageSmoothingEnabled = scale < 2 || (scale < 2 * devicePixelRatio && !Number.isInteger(scale));
    const addresses = [...visibleTiles(this.target, placement, context.canvas)];
    context.save();
    if (cover) {
      // Tile by tile, so that each part lies on the very pixels where its tile will.
      for (const address of addresses) drawTile(context, placement, cover, tileBox(this.target, address) ?? cover.box);
      const { x, y, width, height } = onCanvas(cover.box, placement);
      context.beginPath();
      context.rect(0, 0, context.canvas.width, context.canvas.height);
      context.rect(x, y, width, height);
      context.clip('evenodd');
    }
    for (const address of addresses) {
      this.wanted.set(keyOf(address), address);
      const tile = this.shownTile(keyOf(address));
      if (tile) drawTile(context, placement, tile, tile.box);
      else this.drawStandIn(context, placement, address);
    }
    context.restore();
  }

  /** Ends a frame. */
  fetchMissing(): void {
    const { target } = this;
    if (!target || this.fetching || this.failed === identityOf(target)) return;
    const missing = [...this.wanted.values()].filter(
      (address) => this.tiles.get(keyOf(address))?.of !== identityOf(target),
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
    this.displayed = this.failed = undefined;
  }

  private shownTile(key: string): Tile | undefined {
    const tile = this.tiles.get(key);
    return this.displayed && tile?.of === identityOf(this.displayed) ? tile : undefined;
  }

  /** The nearest coarser tile, enlarged, while the right one is on its way. */
  private drawStandIn(context: CanvasRenderingContext2D, placement: Placement, address: TileAddress): void {
    const box = this.target && tileBox(this.target, address);
    for (let up = 1; box && address.level + up <= coarsestLevel(this.target ?? box); up++) {
      const tile = this.shownTile(
        keyOf({ level: address.level + up, column: address.column >> up, row: address.row >> up }),
      );
      if (tile) return drawTile(context, placement, tile, box);
    }
  }

  /** The whole picture in one tile, as the stand-in of last resort. */
  private fetchOverview(shown: Shown): void {
    const address = { level: coarsestLevel(shown), column: 0, row: 0 };
    if (!this.fetching && !this.shownTile(keyOf(address))) void this.fetchAll(shown, [address]);
  }

  private async fetchAll(shown: Shown, addresses: TileAddress[]): Promise<void> {
    this.fetching = true;
    try {
      const tiles = await Promise.all(addresses.map((address) => this.fetchTile(shown, address)));
      if (!this.target || !sameSize(this.target, shown)) return;
      for (const tile of tiles) if (tile) this.keep(tile);
      this.displayed = shown;
    } catch (error) {
      this.failed = identityOf(shown);
      this.onFailure(error, shown);
    } finally {
      this.fetching = false;
      this.onArrival();
      if (this.target && identityOf(this.target) !== identityOf(shown)) this.fetchMissing();
    }
  }

  private async fetchTile(shown: Shown, address: TileAddress): Promise<Tile | undefined> {
    const { file, look } = shown;
    const old = this.tiles.get(keyOf(address));
    const response = await fetchOrThrow(apiUrl('tile', { file, look, ...address, have: old?.tag ?? '' }));
    const of = identityOf(shown);
    if (response.status === 204) return old && this.tiles.get(keyOf(address)) === old ? { ...old, of } : undefined;
    const box = tileBox(shown, address) ?? wholeOf(shown);
    const pixels = new ImageData(
      new Uint8ClampedArray(await response.arrayBuffer()),
      tileSize(box, address.level).width,
    );
    return { ...address, box, of, tag: response.headers.get('X-Tile') ?? '', bitmap: await createImageBitmap(pixels) };
  }

  private keep(tile: Tile): void {
    const old = this.tiles.get(keyOf(tile));
    if (old && old.bitmap !== tile.bitmap) old.bitmap.close();
    this.tiles.delete(keyOf(tile));
    this.tiles.set(keyOf(tile), tile);
    for (const [key, { bitmap, column, row }] of this.tiles) {
      if (this.tiles.size <= MOST_TILES) break;
      if (this.wanted.has(key) || column + row === 0) continue;
      bitmap.close();
      this.tiles.delete(key);
    }
  }
}

function coarsestLevel({ width, height }: Size): number {
  return Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIDE)));
}

export function levelFor(picture: Size, scale: number): number {
  return Math.min(coarsestLevel(picture), Math.max(0, Math.floor(-Math.log2(scale))));
}

export function visibleBox(picture: Size, { x, y, scale }: Placement, canvas: Size): Box | undefined {
  const [left, top] = [Math.floor(-x / scale), Math.floor(-y / scale)];
  const [right, bottom] = [Math.ceil((canvas.width - x) / scale), Math.ceil((canvas.height - y) / scale)];
  return intersect({ x: left, y: top, width: right - left, height: bottom - top }, wholeOf(picture));
}

function* visibleTiles(picture: Size, placement: Placement, canvas: Size): Generator<TileAddress> {
  const [level, box] = [levelFor(picture, placement.scale), visibleBox(picture, placement, canvas)];
  if (!box) return;
  const side = TILE_SIDE << level;
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  for (let row = Math.floor(box.y / side); row * side < bottom; row++) {
    for (let column = Math.floor(box.x / side); column * side < right; column++) yield { level, column, row };
  }
}

/** Edges fall on whole pixels, or hairlines would show between tiles. */
export function onCanvas(box: Box, { x, y, scale }: Placement): Box {
  const [left, top] = [Math.round(x + box.x * scale), Math.round(y + box.y * scale)];
  const [right, bottom] = [Math.round(x + (box.x + box.width) * scale), Math.round(y + (box.y + box.height) * scale)];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Draws the part of a tile that shows `box`. */
function drawTile(context: CanvasRenderingContext2D, placement: Placement, tile: BitmapRegion, box: Box): void {
  const { x, y, width, height } = onCanvas(box, placement);
  const shrink = 2 ** -tile.level;
  const [fromX, fromY] = [(box.x - tile.box.x) * shrink, (box.y - tile.box.y) * shrink];
  context.drawImage(tile.bitmap, fromX, fromY, box.width * shrink, box.height * shrink, x, y, width, height);
}
