import type { Plane } from '#core/numeric/plane';
import { createContext } from '../painter';
import { TileLayer, type TileSource } from '../tile-layer';

const MAX_SIDE = 2048;

/** One map of a material, whole, on a canvas that a texture can read. */
export class MapCanvas {
  private readonly context = createContext();
  private readonly layer: TileLayer;
  /** The file that the canvas holds. */
  file: string | undefined;

  constructor(onTilesLoaded: () => void, onFailure: (error: unknown) => void) {
    this.layer = new TileLayer(onTilesLoaded, onFailure);
  }

  get canvas(): HTMLCanvasElement {
    return this.context.canvas;
  }

  get isComplete(): boolean {
    return this.layer.isComplete;
  }

  /** Draws what there is of the map, and fetches the rest. The canvas holds the map once `file` names it. */
  load(source: TileSource): void {
    if (this.file === source.file) return;
    // Whole halvings, so that the tiles of one mip level are copied as they are.
    const scale = 2 ** -Math.max(0, Math.ceil(Math.log2(Math.max(source.width, source.height) / MAX_SIDE)));
    const [width, height] = [source.width, source.height].map((side) => Math.max(1, Math.round(side * scale)));
    Object.assign(this.canvas, { width, height });
    this.layer.beginFrame(source);
    this.layer.draw(this.context, { x: 0, y: 0, scale });
    this.layer.fetchMissing();
    this.file = this.layer.isComplete ? this.layer.displayedFile : undefined;
  }

  /** Its red channel, averaged down to a square. */
  reduced(side: number): Plane {
    const small = createContext(Object.assign(document.createElement('canvas'), { width: side, height: side }));
    small.imageSmoothingQuality = 'high';
    small.drawImage(this.canvas, 0, 0, side, side);
    const { data } = small.getImageData(0, 0, side, side);
    return { width: side, height: side, values: new Float32Array(side * side).map((_, i) => data[4 * i] / 255) };
  }

  dispose(): void {
    this.layer.beginFrame(undefined);
  }
}
