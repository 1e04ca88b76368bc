import { normalise } from '../../image/normals';
import { isNormalMap } from '../../image/picture';
import { colourChannels, hasAlpha, type PixelFormat, type Raster } from '../../image/raster';
import { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindBands from './bands.generated';
import { ChannelBlender, type BlendFrame, type ChannelReader, type ChannelSource } from './channel';

/** The part of a blend's stack that is on the screen. Layers and surfaces are 8-bit RGBA, as a canvas takes them. */
export interface DisplayBlend {
  frame: BlendFrame;
  /** `format` is the map's own, and tells which channels are worth blending. */
  maps: { role?: string; format: PixelFormat; layers: Uint8Array[]; surfaces: (Uint8Array | null)[] }[];
}

const ALPHA = 3;
/** Multiplies a byte into red, green and blue. */
const GREY_SPREAD = 0x010101;

/** Blends what is on the screen in one set of shares after another, by the engine's own steps. `close` it. */
export class LiveBlend {
  private readonly arena = new Arena();
  private readonly wasm = bindBands(this.arena.memory);
  private readonly blender: ChannelBlender;
  /** A canvas takes no shared memory, so each map is drawn here and then copied out. */
  private readonly drawn: Uint8Array;
  private readonly maps: { role?: string; channels: { spread: number; sources: ChannelSource[] }[]; result: Raster }[];

  constructor({ frame, maps }: DisplayBlend) {
    const { arena } = this;
    const { width, height } = frame;
    this.blender = new ChannelBlender(arena, frame, () => {});
    this.drawn = arena.take(Uint8Array, 4 * width * height);
    this.maps = maps.map(({ role, format, ...pictures }) => {
      const layers = pictures.layers.map((pixels) => arena.copyIn(pixels));
      const surfaces = pictures.surfaces.map((pixels) => pixels && arena.copyIn(pixels));
      const isGrey = colourChannels(format) === 1;
      const channels = [...(isGrey ? [0] : [0, 1, 2]), ...(hasAlpha(format) ? [ALPHA] : [])].map((channel) => ({
        spread: isGrey && channel === 0 ? GREY_SPREAD : 1 << (8 * channel),
        sources: layers.map((pixels, k) => {
          const layer = this.readerOf(pixels, channel);
          const surface = surfaces[k] ? this.readerOf(surfaces[k], channel) : undefined;
          return { layer, surface, statistics: this.blender.measure(layer) };
        }),
      }));
      const samples = new Uint8Array(this.drawn.length);
      return { role, channels, result: { width, height, channels: 4, depth: 8, samples } };
    });
  }

  draw(shares: number[]): { results: Raster[] } {
    const { wasm, blender, drawn } = this;
    const results = this.maps.map(({ role, channels, result }) => {
      drawn.fill(255);
      for (const { spread, sources } of channels) {
        const values = blender.blend(sources, shares, 255 / 2);
        wasm.packChannel(addressOf(drawn), addressOf(values), spread, values.length);
      }
      result.samples.set(drawn);
      if (isNormalMap(role)) normalise(result);
      return result;
    });
    return { results };
  }

  close(): void {
    this.arena.close();
  }

  private readerOf(pixels: Uint8Array, channel: number): ChannelReader {
    return (values, first) =>
      this.wasm.unpackChannel(addressOf(values), addressOf(pixels, 4 * first), channel, values.length);
  }
}
