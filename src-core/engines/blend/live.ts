import { normalise } from '../../image/normals';
import { isNormalMap } from '../../image/picture';
import { colourChannels, hasAlpha, type PixelFormat, type Raster } from '../../image/raster';
import { tileSize, type MipRect } from '../../image/tiles';
import type { Wrap } from '../../numeric/edges';
import { Arena } from '../../runtime/arena';
import { runWithinBudget, Stage, type Task } from '../../runtime/stages';
import { addressOf } from '../../runtime/wasm';
import { changeOfPose, LiveLayer, type LayerTraits, type LiveDrawing } from '../clumps';
import bindBands from './bands.generated';
import type { BlendPlan } from './blend';
import { ChannelBlender, type ChannelReader, type ChannelStatistics } from './channel';
import { layoutsOf, type Layouts } from './handover';

/** What the window draws a blend from. */
export interface DisplayBlend {
  layers: (Pick<LayerTraits, 'origin'> & { hasLayout: boolean })[];
  /** The part in view, and then its proxies. */
  views: BlendView[];
}

interface BlendView {
  rect: MipRect;
  wrap: Wrap;
  ranks: Uint8Array;
  /** Layers and surfaces are 8-bit RGBA. `format` is the map's own, and tells which channels are worth blending. */
  maps: { role?: string; format: PixelFormat; layers: Uint8Array[]; surfaces: (Uint8Array | null)[] }[];
}

const ALPHA = 3;
/** Multiplies a byte into red, green and blue. */
const GREY_SPREAD = 0x010101;
/** Milliseconds for a million pixels of one channel, and for each level of its pyramid. */
const COSTS = { measure: 2, blend: 6.5, add: 0.8, normalise: 3, level: 0.08 };
const TYPICAL_LEVELS = 5;

/** Blends what is on the screen in one plan after another, by the engine's own steps. `close` it. */
export class LiveBlend {
  private readonly arena = new Arena();
  private readonly layers: DisplayBlend['layers'];
  private readonly hasSurface: boolean[];
  private readonly views: LiveView[];

  constructor({ layers, views }: DisplayBlend) {
    this.layers = layers;
    this.hasSurface = views[0].maps[0].surfaces.map(Boolean);
    this.views = views.map((view) => new LiveView(this.arena, view));
  }

  /** It cannot draw a layout whose surfaces it was not given. */
  canDraw(plan: BlendPlan): boolean {
    return this.layoutsOf(plan).rivals.every((k) => this.hasSurface[k]);
  }

  /** In full if that is quick, and otherwise as a proxy. */
  draw(plan: BlendPlan, oversampled?: boolean): LiveDrawing {
    return runWithinBudget(this.views, (view) => this.tasksOf(view, plan), oversampled).drawing;
  }

  /** Draws every view, so that the next change redoes only its own stages. Gives the drawings from fine to coarse. */
  prepare(plan: BlendPlan): LiveDrawing[] {
    return this.views.map((view) => runWithinBudget([view], () => this.tasksOf(view, plan)).drawing);
  }

  close(): void {
    this.arena.close();
  }

  private layoutsOf({ layout }: BlendPlan): Layouts {
    return layoutsOf(
      this.layers.map(({ hasLayout }) => hasLayout),
      layout,
    );
  }

  private tasksOf(view: LiveView, plan: BlendPlan): Task[] {
    const layouts = this.layoutsOf(plan);
    const treating = plan.treatments.flatMap(({ tint, ...pose }, k) =>
      view.treat(k, layouts.rivals.includes(k), tint, changeOfPose(this.layers[k], pose, plan)),
    );
    return [...treating, view.blend(layouts, plan.shares)];
  }
}

class LiveView {
  readonly drawing: LiveDrawing;
  private readonly wasm: ReturnType<typeof bindBands>;
  private readonly blender: ChannelBlender;
  /** A canvas takes no shared memory, so each map is drawn here and then copied out. */
  private readonly drawn: Uint8Array;
  private readonly megapixels: number;
  private readonly maps;

  constructor(arena: Arena, { rect, wrap, ranks, maps }: BlendView) {
    const size = tileSize(rect.box, rect.level);
    const area = { ...size, wrap };
    this.wasm = bindBands(arena.memory);
    this.blender = new ChannelBlender(arena, { ...area, ranks }, () => {});
    this.drawn = arena.take(Uint8Array, 4 * ranks.length);
    this.megapixels = ranks.length / 1e6;
    this.maps = maps.map(({ role, format, layers, surfaces }) => {
      const isGrey = colourChannels(format) === 1;
      const channels = [...(isGrey ? [0] : [0, 1, 2]), ...(hasAlpha(format) ? [ALPHA] : [])];
      const textures = layers.map((pixels, k) => ({
        layer: new LiveLayer(arena, pixels, area, role),
        surface: surfaces[k] && new LiveLayer(arena, surfaces[k], area, role, true),
        measuring: new Stage(),
        statistics: [] as ChannelStatistics[],
      }));
      const result: Raster = { ...size, channels: 4, depth: 8, samples: new Uint8Array(this.drawn.length) };
      return { role, isGrey, channels, textures, result };
    });
    this.drawing = { rect, results: this.maps.map(({ result }) => result) };
  }

  /** The outdated stages of texture `k`. */
  treat(k: number, isRival: boolean, ...treatment: Parameters<LiveLayer['update']>): Task[] {
    return this.maps.flatMap(({ channels, textures }) => {
      const { layer, surface, measuring } = textures[k];
      const tasks = [...layer.update(...treatment), ...(isRival ? surface!.update(...treatment) : [])];
      const cost = channels.length * (COSTS.measure * this.megapixels + COSTS.level * TYPICAL_LEVELS);
      const measure = () => {
        textures[k].statistics = channels.map((channel) => this.blender.measure(this.readerOf(layer, channel)));
      };
      return [...tasks, ...measuring.due(layer.key, cost, measure)];
    });
  }

  blend(layouts: Layouts, shares: number[]): Task {
    const { wasm, blender, drawn, maps } = this;
    const perPixel = COSTS.blend + COSTS.add * (shares.length + layouts.rivals.length);
    const cost = maps.reduce((sum, { role, channels }) => {
      const own = (perPixel + (isNormalMap(role) ? COSTS.normalise : 0)) * this.megapixels;
      return sum + channels.length * (own + COSTS.level * TYPICAL_LEVELS);
    }, 0);
    const run = () => {
      for (const { role, isGrey, channels, textures, result } of maps) {
        drawn.fill(255);
        channels.forEach((channel, i) => {
          const sources = textures.map(({ layer, surface, statistics }) => ({
            layer: this.readerOf(layer, channel),
            surface: surface ? this.readerOf(surface, channel) : undefined,
            statistics: statistics[i],
          }));
          const values = blender.blend(sources, layouts, shares, 255 / 2);
          const spread = isGrey && channel === 0 ? GREY_SPREAD : 1 << (8 * channel);
          wasm.packChannel(addressOf(drawn), addressOf(values), spread, values.length);
        });
        result.samples.set(drawn);
        if (isNormalMap(role)) normalise(result);
      }
    };
    return { cost, run };
  }

  private readerOf({ pixels }: LiveLayer, channel: number): ChannelReader {
    return (values, first) =>
      this.wasm.unpackChannel(addressOf(values), addressOf(pixels, 4 * first), channel, values.length);
  }
}
