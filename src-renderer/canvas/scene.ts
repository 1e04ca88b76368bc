import type { Box, Point, Size } from '#core/numeric/box';
import type { Gesture } from '#core/image/mask-edits';
import { holdsColour } from '#core/image/materials';
import type { StoredPicture } from '#core/project/document';
import type { BitmapRegion, TileSource } from './tile-layer';

/**
 * What the viewport draws. The sheet is the rectangle that is fitted and repeated: the picture, plus any margins that a
 * heal will add. Positions are in its pixels, from its top left corner.
 */
export interface Scene {
  sheet: Size;
  /** Identifies what is shown. When it changes, the camera fits the sheet again and the cached tiles are dropped. */
  subject: string;
  picture?: TileSource;
  /** Where the picture lies on the sheet, if not at the origin. */
  at?: Point;
  /** The other maps of a material. */
  material?: StoredPicture;
  /** Drawn left of `split`, a fraction of the viewport's width. */
  before?: { picture: TileSource; at: Point; split: number };
  overlay?: TileSource;
  tints?: Tint[];
  liveOverlay?: LiveOverlay;
}

/** Bitmaps that the page renders itself, as in a live mix. Each is drawn in place of a region of a stored file. */
export interface LiveOverlay {
  /** Changes whenever the bitmaps do. */
  name: string;
  regionFor(file: string): BitmapRegion | undefined;
}

/** The files that a frame drew, the picture's visible box in full-size pixels, and the mip level of its tiles. */
export interface VisibleRegion {
  files: string[];
  box: Box;
  level: number;
}

/** A mask, plus the gestures that are not stored in it yet, shown in one translucent colour. */
export interface Tint {
  name: string;
  colour: string;
  opacity: number;
  mask?: TileSource;
  at: Point;
  /** The size of the picture under it, whose corner is at `at`. Gestures are clipped to that. */
  size: Size;
  gestures: readonly Gesture[];
  /** The box around the mask's marks, if that is known. */
  bounds?: Box;
  /** The sheet outside the picture is tinted too. */
  margins?: boolean;
  /** It shows another part of the picture instead of its colour. */
  copy?: Copy;
}

/** The place `from` away from `pivot` is brought there, and then mirrored, scaled and turned clockwise about it. */
export interface Copy {
  pivot: Point;
  from: Point;
  rotation?: number;
  scale?: number;
  mirror?: boolean;
  /** What is copied, if not the scene's own picture. */
  picture?: TileSource;
  /** The box of a hole in which a source that lies in the hole itself is copied on, step by step. */
  repeatsIn?: Size;
}

export type Repeat = 'single' | 'grid' | 'offset';

export function tileSourceOf({
  file,
  width,
  height,
  role,
}: Pick<StoredPicture, 'file' | 'width' | 'height' | 'role'>): TileSource {
  return { file, width, height, look: holdsColour(role) ? 'colour' : 'data' };
}

/** A stored picture alone on its sheet. */
export function sceneOf(picture: StoredPicture, subject: string): Scene {
  return { sheet: picture, subject, picture: tileSourceOf(picture), material: picture.maps ? picture : undefined };
}

export function tileSourceOfMap(picture: StoredPicture, role: string): TileSource | undefined {
  const file = picture.role === role ? picture.file : picture.maps?.[role];
  return file ? tileSourceOf({ ...picture, file, role }) : undefined;
}

/** The bounds of the repeated view, and the top left corner of each copy of the sheet. */
export function layOut({ width, height }: Size, repeat: Repeat): { bounds: Box; copies: Point[] } {
  const [left, top] = repeat === 'offset' ? [-Math.floor(width / 2), -Math.floor(height / 2)] : [0, 0];
  const range = { single: [0], grid: [-1, 0, 1], offset: [0, 1] }[repeat];
  const copies = range.flatMap((row) => range.map((column) => ({ x: left + column * width, y: top + row * height })));
  const bounds =
    repeat === 'grid' ? { x: -width, y: -height, width: 3 * width, height: 3 * height } : { x: 0, y: 0, width, height };
  return { bounds, copies };
}
