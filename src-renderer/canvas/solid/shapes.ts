import {
  BoxGeometry,
  CylinderGeometry,
  MathUtils,
  PlaneGeometry,
  SphereGeometry,
  Vector3,
  type BufferGeometry,
} from 'three';
import { wrap } from '#core/numeric/edges';
import { momentsOf, type Plane } from '#core/numeric/plane';
import type { SolidView } from '../view';

export interface Shape {
  geometry: BufferGeometry;
  /** Tiles across and down at one repeat, so that a square tile looks square and a seam meets itself. */
  tiles: [number, number];
  /** A tile's side in the scene's units. */
  tileSide: number;
  /** How freely a vertex may move, from 0 to 1. It is held where faces meet, or displacement would tear them apart. */
  freedom(u: number, v: number): number;
  /** The first turn about x and y, in radians. */
  pose: [number, number];
}

const fromEnds = (t: number, margin: number) => MathUtils.smoothstep(Math.min(t, 1 - t), 0, margin);

/** Each fits in a ball of radius about 1.3. `segments`, a multiple of 5, is about the mesh's cells along a tile. */
export const SHAPES: Record<SolidView['shape'], (segments: number) => Shape> = {
  plane: (segments) => ({
    geometry: new PlaneGeometry(2.1, 2.1, 2 * segments, 2 * segments),
    tiles: [1, 1],
    tileSide: 2.1,
    freedom: () => 1,
    pose: [-0.75, 0],
  }),
  sphere: (segments) => ({
    geometry: new SphereGeometry(1.1, 2 * segments, segments),
    tiles: [2, 1],
    tileSide: 1.1 * Math.PI,
    freedom: (_, v) => fromEnds(v, 0.1),
    pose: [0, 0],
  }),
  cube: (segments) => ({
    geometry: new BoxGeometry(1.5, 1.5, 1.5, 0.8 * segments, 0.8 * segments, 0.8 * segments),
    tiles: [1, 1],
    tileSide: 1.5,
    freedom: (u, v) => fromEnds(u, 0.03) * fromEnds(v, 0.03),
    pose: [0.45, 0.65],
  }),
  cylinder: (segments) => ({
    geometry: cappedCylinder(0.85, (2 * Math.PI * 0.85) / 3, segments),
    tiles: [3, 1],
    tileSide: (2 * Math.PI * 0.85) / 3,
    freedom: (_, v) => fromEnds(v, 0.03),
    pose: [0.4, 0],
  }),
};

/** The caps' texture is scaled to that of the side, which three tiles go round. */
function cappedCylinder(radius: number, height: number, segments: number): BufferGeometry {
  const geometry = new CylinderGeometry(radius, radius, height, 3 * segments, segments);
  const { uv, position } = geometry.attributes;
  for (let i = (3 * segments + 1) * (segments + 1); i < uv.count; i++) {
    // A v outside 0 to 1 holds a vertex still, and the texture repeats there.
    uv.setXY(i, position.getX(i) / (3 * height), 2.5 - position.getZ(i) / height);
  }
  return geometry;
}

/** Moves the vertices from `rest` along their normals. The mean height stays put, and black to white is `depth` tiles. */
export function displace(
  { geometry, freedom, tileSide }: Shape,
  rest: ArrayLike<number>,
  heights: Plane | undefined,
  [across, down]: [number, number],
  depth: number,
): void {
  const { position, normal, uv } = geometry.attributes;
  const mean = heights ? momentsOf(heights).mean : 0;
  const [place, direction] = [new Vector3(), new Vector3()];
  for (let i = 0; i < position.count; i++) {
    const [u, v] = [uv.getX(i), uv.getY(i)];
    const lift = heights ? freedom(u, v) * (sample(heights, u * across, -v * down) - mean) : 0;
    place.fromArray(rest, 3 * i).addScaledVector(direction.fromBufferAttribute(normal, i), lift * depth * tileSide);
    position.setXYZ(i, place.x, place.y, place.z);
  }
  position.needsUpdate = true;
}

/** Bilinear and repeating. `x` and `y` are in tiles. */
function sample({ width, height, values }: Plane, x: number, y: number): number {
  const [column, row] = [x * width - 0.5, y * height - 0.5];
  const [left, top] = [Math.floor(column), Math.floor(row)];
  const along = (line: number) => {
    const start = wrap(line, height) * width;
    return MathUtils.lerp(values[start + wrap(left, width)], values[start + wrap(left + 1, width)], column - left);
  };
  return MathUtils.lerp(along(top), along(top + 1), row - top);
}
