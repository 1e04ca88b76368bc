import { widen, type Box } from '../../../numeric/box';
import { compose, scaling, translation, type Matrix3 } from '../../../numeric/matrix3';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import { finestColours, inStrips, type Level } from '../nnf/pyramid';
import { scaled, type RegionPyramids } from '../region-pyramids';
import { UNKNOWN_DETAIL } from './layout';
import bindStructure from './structure.generated';

/** One level of a region's pyramid, as lines and repeats are looked for in it. Positions count from its top left. */
export class Analysis {
  readonly features: Level;
  /** The region's context. */
  readonly box: Box;
  /** How many pixels of the finest level make one of this. */
  readonly scale: number;
  /** From these positions to those of the finest level. */
  readonly toFinest: Matrix3;
  /** Start at this level's top left, and have `stride` bytes to a row. */
  readonly wanted: Uint8Array;
  readonly usable: Uint8Array;
  readonly stride: number;
  private readonly photo: Box;
  private readonly detail: Int16Array;

  /** Only about `margin` pixels of the finest level around the region are looked at. */
  constructor(
    readonly arena: Arena,
    pyramids: RegionPyramids,
    level: number,
    margin: number,
    checkpoint: () => void,
  ) {
    const { pyramid } = pyramids;
    this.features =
      level > 0
        ? pyramid.halves[level - 1]
        : finestColours(arena, pyramid, widen(pyramids.box, margin, pyramid.image), checkpoint);
    const { x, y } = this.features;
    this.scale = 1 << level;
    const local = (box: Box) => ({ ...box, x: box.x - x, y: box.y - y });
    this.box = local(scaled(pyramids.box, this.scale));
    this.photo = local(scaled(pyramids.photo, this.scale));
    this.toFinest = compose(scaling(this.scale), translation(x, y));
    this.stride = pyramids.wanted[level].width;
    this.wanted = pyramids.wanted[level].bytes.subarray(y * this.stride + x);
    this.usable = pyramids.usable[level].bytes.subarray(y * this.stride + x);
    const { width, height } = this.features;
    this.detail = arena.take(Int16Array, width * height).fill(UNKNOWN_DETAIL);
    const shift = Math.min(3, pyramid.halves.length - level);
    const coarse = pyramid.halves[level + shift - 1];
    const near = widen(this.box, Math.ceil(margin / this.scale), this.features);
    inStrips(near, checkpoint, (from, to) =>
      this.wasm().measureDetail(
        near.x,
        near.y + from,
        near.x + near.width,
        near.y + to,
        addressOf(coarse.pixels),
        coarse.width,
        coarse.height,
        shift,
        x,
        y,
      ),
    );
  }

  /** The module, set to work on this level. */
  wasm() {
    const { pixels, coverage, width, height } = this.features;
    const wasm = bindStructure(this.arena.memory);
    wasm.setUniforms({
      pixels: addressOf(pixels),
      coverage: addressOf(coverage),
      detail: addressOf(this.detail),
      width,
      height,
    });
    return wasm;
  }

  /** This level's pixels that touch a box of the finest. */
  fromFinest(box: Box): Box {
    const { x, y, width, height } = scaled(box, this.scale);
    return { x: x - this.features.x, y: y - this.features.y, width, height };
  }

  isInside(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.features.width && y < this.features.height;
  }

  /** Past the window's edge, which is the photo's if the hole is near. */
  isOutside(x: number, y: number): boolean {
    const { photo } = this;
    return !this.isInside(x, y) || x >= photo.x + photo.width || y >= photo.y + photo.height;
  }

  isWanted(x: number, y: number): boolean {
    return this.isInside(x, y) && this.wanted[(y | 0) * this.stride + (x | 0)] > 0;
  }

  isUsable(x: number, y: number): boolean {
    return this.isInside(x, y) && this.usable[(y | 0) * this.stride + (x | 0)] === 255;
  }

  isKnown(x: number, y: number): boolean {
    return this.isInside(x, y) && this.features.coverage[(y | 0) * this.features.width + (x | 0)] === 255;
  }
}
