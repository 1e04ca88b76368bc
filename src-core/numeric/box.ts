export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

/** Whole pixels, from (x, y) at the top left. */
export interface Box extends Point, Size {}

export interface Margins {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function wholeOf({ width, height }: Size): Box {
  return { x: 0, y: 0, width, height };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

export function formatSize({ width, height }: Size): string {
  return `${width}x${height}`;
}

/** The largest box in the middle of a picture that has the proportions of `shape`. */
export function middleOf(picture: Size, shape: Size = { width: 1, height: 1 }): Box {
  const scale = Math.min(picture.width / shape.width, picture.height / shape.height);
  const [width, height] = [shape.width, shape.height].map((length) => Math.max(1, Math.round(length * scale)));
  return { x: (picture.width - width) >> 1, y: (picture.height - height) >> 1, width, height };
}

export function intersect(a: Box, b: Box): Box | undefined {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.min(a.x + a.width, b.x + b.width) - x;
  const height = Math.min(a.y + a.height, b.y + b.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

export function enclose(a: Box, b: Box): Box {
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  return { x, y, width, height: Math.max(a.y + a.height, b.y + b.height) - y };
}

/** `box` with a margin on every side, cut to a picture of size `within`. */
export function widen(box: Box, margin: number, within: Size): Box {
  const x = Math.max(0, box.x - margin);
  const y = Math.max(0, box.y - margin);
  const width = Math.min(within.width, box.x + box.width + margin) - x;
  return { x, y, width, height: Math.min(within.height, box.y + box.height + margin) - y };
}
