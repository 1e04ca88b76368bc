import type { Box, Point, Size } from '#core/numeric/box';
import type { Gesture } from '#core/image/mask-edits';
import { holdsColour } from '#core/image/materials';
import type { StoredPicture } from '#core/project/document';
import type { BitmapRegion, Shown } from './tile-layer';

/** What the viewport draws. Places are in pixels of a sheet whose top left is the origin. */
export interface Scene {
  sheet: Size;
  /** The view starts afresh, fitted, when this changes. */
  subject: string;
  picture?: Shown;
  /** Where the picture lies on the sheet, if not at the origin. */
  at?: Point;
  /** The other maps of a material. */
  material?: StoredPicture;
  /** Drawn left of `split`, a fraction of the viewport's width. */
  before?: { picture: Shown; at: Point; split: number };
  overlay?: Shown;
  tints?: Tint[];
  liveOverlay?: LiveOverlay;
}

/** Pictures from the page itself, each drawn in place of a part of a file. */
export interface LiveOverlay {
  /** Tells one set from the next. */
  name: string;
  regionFor(file: string): BitmapRegion | undefined;
}

/** What a frame showed: these files, and this part of the picture at this level of its tiles. */
export interface VisibleRegion {
  files: string[];
  box: Box;
  level: number;
}

/** A mask, with the gestures that it does not hold yet, shown in one translucent colour. */
export interface Tint {
  name: string;
  colour: string;
  opacity: number;
  mask?: Shown;
  at: Point;
  /** The picture that it lies over, from `at`. Paint outside it has no effect. */
  size: Size;
  gestures: readonly Gesture[];
  /** The sheet outside the picture is tinted too. */
  margins?: boolean;
}

export type Repeat = 'single' | 'grid' | 'offset';

export function shownOf({
  file,
  width,
  height,
  role,
}: Pick<StoredPicture, 'file' | 'width' | 'height' | 'role'>): Shown {
  return { file, width, height, look: holdsColour(role) ? 'colour' : 'data' };
}

/** A stored picture alone on its sheet. */
export function sceneOf(picture: StoredPicture, subject: string): Scene {
  return { sheet: picture, subject, picture: shownOf(picture), material: picture.maps ? picture : undefined };
}

export function shownMap(picture: StoredPicture, role: string): Shown | undefined {
  const file = picture.role === role ? picture.file : picture.maps?.[role];
  return file ? shownOf({ ...picture, file, role }) : undefined;
}

/** What there is to look at, and where each copy of the sheet goes. */
export function layOut({ width, height }: Size, repeat: Repeat): { bounds: Box; copies: Point[] } {
  const [left, top] = repeat === 'offset' ? [-Math.floor(width / 2), -Math.floor(height / 2)] : [0, 0];
  const range = { single: [0], grid: [-1, 0, 1], offset: [0, 1] }[repeat];
  const copies = range.flatMap((row) => range.map((column) => ({ x: left + column * width, y: top + row * height })));
  const bounds =
    repeat === 'grid' ? { x: -width, y: -height, width: 3 * width, height: 3 * height } : { x: 0, y: 0, width, height };
  return { bounds, copies };
}
