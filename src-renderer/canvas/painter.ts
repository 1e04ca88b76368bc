import { MAX_REPEATS } from '#core/image/copy-from';
import { boundsOf } from '#core/image/gesture-shapes';
import { enclose, wholeOf, type Box, type Point } from '#core/numeric/box';
import type { StoredPicture } from '#core/project/document';
import { drawGesture } from './draw-gesture';
import { createLighting, type Lighting } from './lighting';
import { layOut, tileSourceOfMap, type Copy, type Repeat, type Scene, type VisibleRegion, type Tint } from './scene';
import { StrokeCache } from './stroke-cache';
import { levelFor, onCanvas, TileLayer, visibleBox, type Placement, type TileSource } from './tile-layer';

/** A stroke of more points costs less to keep than to draw again in every frame. */
const LONG_STROKE = 16;

export interface Frame {
  scene: Scene;
  placement: Placement;
  repeat: Repeat;
  /** For a material, the light's place as a fraction of the view. */
  light?: Point;
}

/** The role of the map that the lit preview takes its normals from, if the material has one. */
export function reliefRoleOf(material: StoredPicture | undefined): string | undefined {
  return material?.maps && ['normal', 'normal-dx', 'height'].find((role) => tileSourceOfMap(material, role));
}

/** Draws scenes on one canvas, and keeps the tiles of each layer between frames. */
export class Painter {
  private readonly layers = new Map<string, TileLayer>();
  private readonly scratches = new Map<string, CanvasRenderingContext2D>();
  private readonly drawnLayers = new Set<TileLayer>();
  private readonly checkerPattern: CanvasPattern | null;
  private readonly strokes = new StrokeCache(createContext());
  private lighting: Lighting | undefined;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly onTilesLoaded: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.checkerPattern = context.createPattern(checkerboard(), 'repeat');
  }

  /** Returns whether the frame is complete, with no tile still loading. */
  paint(frame: Frame): boolean {
    const { context } = this;
    const { scene, placement, repeat, light } = frame;
    this.drawnLayers.clear();
    context.reset();
    const bounds = onCanvas(layOut(scene.sheet, repeat).bounds, placement);
    clipTo(context, bounds);
    this.drawCheckerboard(bounds);

    if (!light || !this.drawLit(frame, light)) this.drawLayer('picture', scene.picture, context, frame, scene.at);
    if (scene.before) {
      context.save();
      clipTo(context, {
        x: 0,
        y: 0,
        width: Math.round(scene.before.split * context.canvas.width),
        height: context.canvas.height,
      });
      this.drawCheckerboard(bounds);
      this.drawLayer('before', scene.before.picture, context, frame, scene.before.at);
      context.restore();
    }
    if (scene.overlay) this.drawLayer('overlay', scene.overlay, context, frame);
    for (const tint of scene.tints ?? []) this.drawTint(tint, frame);

    for (const layer of this.drawnLayers) layer.fetchMissing();
    return [...this.drawnLayers].every((layer) => layer.isComplete);
  }

  get displayedFile(): string | undefined {
    return this.layers.get('picture')?.displayedFile;
  }

  /** Valid only for the frame that was painted last. */
  visibleRegionOf(frame: Frame): VisibleRegion | undefined {
    const { picture, at } = frame.scene;
    if (!picture) return undefined;
    const boxes = placements(frame, at).flatMap(
      (placement) => visibleBox(picture, placement, this.context.canvas) ?? [],
    );
    if (boxes.length === 0) return undefined;
    const files = [...this.drawnLayers].flatMap((layer) => layer.displayedFile ?? []);
    return { files, box: boxes.reduce(enclose), level: levelFor(picture, frame.placement.scale) };
  }

  /** Starts to fetch a new picture's tiles at the addresses that the last frame showed. */
  prefetch(picture: TileSource | undefined): void {
    if (picture) this.layers.get('picture')?.prefetch(picture);
  }

  /** Drops every cached tile, so that none of one picture is shown as part of another. */
  clear(): void {
    for (const layer of this.layers.values()) layer.beginFrame(undefined);
  }

  private drawCheckerboard({ x, y, width, height }: Box): void {
    this.context.fillStyle = this.checkerPattern ?? 'grey';
    this.context.fillRect(x, y, width, height);
  }

  private drawLayer(
    name: string,
    source: TileSource | undefined,
    context: CanvasRenderingContext2D,
    frame: Frame,
    at?: Point,
  ): void {
    const layer = this.beginLayer(name, source);
    const replacement = source && frame.scene.liveOverlay?.regionFor(source.file);
    for (const placement of placements(frame, at)) layer.draw(context, placement, replacement);
  }

  private beginLayer(name: string, source: TileSource | undefined): TileLayer {
    const layer =
      this.layers.get(name) ?? new TileLayer(this.onTilesLoaded, (error, { file }) => this.report(error, file));
    this.layers.set(name, layer);
    this.drawnLayers.add(layer);
    layer.beginFrame(source);
    return layer;
  }

  /** A job's preview may have been replaced before its tiles were requested, which is not an error. */
  private report(error: unknown, file: string): void {
    if (!file.startsWith('preview/')) this.onFailure(error);
  }

  /** Draws the mask and its gestures as alpha on a scratch canvas, colours that, and blends it over the frame. */
  private drawTint(
    { name, colour, opacity, mask, at, size, gestures, bounds, margins, copy }: Tint,
    frame: Frame,
  ): void {
    if (!mask && gestures.length === 0 && !margins) return this.layers.get(name)?.beginFrame(undefined);
    const scratch = this.scratch('tint');
    // A brush covers little of a large canvas, and each pass below costs by its area.
    const boxes = [...gestures.map(({ points }) => boundsOf(points)), ...(bounds ? [bounds] : [])];
    const area = ((!mask || bounds) && !margins && areaOf(boxes, placements(frame, at))) || wholeOf(scratch.canvas);
    clipTo(scratch, area);
    this.drawLayer(name, mask, scratch, frame, at);
    const copies = placements(frame, at);
    const last = gestures.at(-1);
    const isLong =
      copies.length === 1 && last?.kind === 'stroke' && last.points.length > LONG_STROKE && !last.loops?.length;
    for (const { x, y, scale } of copies) {
      scratch.save();
      scratch.setTransform(scale, 0, 0, scale, x, y);
      if (margins) {
        scratch.beginPath();
        scratch.rect(-at.x, -at.y, frame.scene.sheet.width, frame.scene.sheet.height);
        scratch.rect(0, 0, size.width, size.height);
        scratch.fill('evenodd');
      }
      clipTo(scratch, { x: 0, y: 0, ...size });
      for (const gesture of isLong ? gestures.slice(0, -1) : gestures) drawGesture(scratch, gesture);
      if (isLong) {
        scratch.resetTransform();
        scratch.globalCompositeOperation = last.erase ? 'destination-out' : 'source-over';
        scratch.drawImage(this.strokes.shapeOf(last, { x, y, scale }, scratch.canvas), 0, 0);
      }
      scratch.restore();
    }
    scratch.globalCompositeOperation = 'source-in';
    scratch.fillStyle = colour;
    scratch.fillRect(0, 0, scratch.canvas.width, scratch.canvas.height);
    if (copy) this.drawCopy(scratch, copy, frame, at);
    const { x, y, width, height } = area;
    this.context.globalAlpha = opacity;
    this.context.drawImage(scratch.canvas, x, y, width, height, x, y, width, height);
    this.context.globalAlpha = 1;
  }

  /** Draws the copied place over what the context already has, and nowhere else. */
  private drawCopy(context: CanvasRenderingContext2D, copy: Copy, frame: Frame, at: Point): void {
    const { pivot, from, rotation = 0, scale = 1, mirror, picture, repeatsIn } = copy;
    const layer = picture ? this.beginLayer('copy', picture) : this.layers.get('picture');
    // A result that extends the photo is drawn from the sheet's corner, and the photo from its own.
    const drawnAt = picture ? at : (frame.scene.at ?? { x: 0, y: 0 });
    const source = { x: pivot.x + from.x + at.x - drawnAt.x, y: pivot.y + from.y + at.y - drawnAt.y };
    context.globalCompositeOperation = 'source-atop';
    for (const placement of placements(frame, at)) {
      const [x, y] = [placement.x + pivot.x * placement.scale, placement.y + pivot.y * placement.scale];
      const zoom = placement.scale * scale;
      context.setTransform(
        new DOMMatrix()
          .translate(x, y)
          .rotate(rotation)
          .scale(mirror ? -1 : 1, 1)
          .translate(-x, -y),
      );
      layer?.draw(context, { x: x - source.x * zoom, y: y - source.y * zoom, scale: zoom });
    }
    if (!repeatsIn || rotation !== 0 || scale !== 1 || mirror || (from.x === 0 && from.y === 0)) return;
    // The canvas is empty outside the hole. So each draw onto itself doubles the steps that have been taken within it.
    context.resetTransform();
    for (let steps = 1; steps < MAX_REPEATS; steps *= 2) {
      const [x, y] = [steps * from.x, steps * from.y];
      if (Math.abs(x) >= repeatsIn.width || Math.abs(y) >= repeatsIn.height) break;
      context.drawImage(context.canvas, Math.round(-x * frame.placement.scale), Math.round(-y * frame.placement.scale));
    }
  }

  /** Returns false if there is no normal or height map, or no WebGL. */
  private drawLit(frame: Frame, light: Point): boolean {
    const { picture, material, at } = frame.scene;
    const reliefRole = reliefRoleOf(material);
    if (!material || !reliefRole) return false;
    this.lighting ??= createLighting();
    if (!this.lighting) {
      this.onFailure('The lit preview needs WebGL, which is switched off here. The maps are shown unlit.');
      return false;
    }
    const onScreen = (name: string, source: TileSource | undefined) => {
      const scratch = this.scratch(name);
      this.drawLayer(name, source, scratch, frame, at);
      return scratch.canvas;
    };
    const colour = onScreen('picture', picture);
    const relief = onScreen('relief', tileSourceOfMap(material, reliefRole));
    const roughness = onScreen('roughness', tileSourceOfMap(material, 'roughness'));
    this.context.drawImage(
      this.lighting({ colour, relief, roughness, reliefRole, scale: frame.placement.scale }, light),
      0,
      0,
    );
    return true;
  }

  /** An empty canvas of the viewport's size. */
  private scratch(name: string): CanvasRenderingContext2D {
    const scratch = this.scratches.get(name) ?? createContext();
    const { width, height } = this.context.canvas;
    this.scratches.set(name, scratch);
    if (scratch.canvas.width !== width || scratch.canvas.height !== height)
      Object.assign(scratch.canvas, { width, height });
    scratch.reset();
    return scratch;
  }
}

export function createContext(canvas = document.createElement('canvas')): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new Error('There is no memory left for drawing. Close other windows, and reload this one.');
  return context;
}

/** Where each repeated copy of a layer lies on the canvas. `at` is its offset on the sheet. */
function placements({ scene, placement: { x, y, scale }, repeat }: Frame, at: Point = { x: 0, y: 0 }): Placement[] {
  return layOut(scene.sheet, repeat).copies.map((copy) => ({
    x: x + (copy.x + at.x) * scale,
    y: y + (copy.y + at.y) * scale,
    scale,
  }));
}

/** The canvas's box around boxes of the picture. Undefined where the picture repeats, as they may then be anywhere. */
function areaOf(boxes: Box[], [placement, ...others]: Placement[]): Box | undefined {
  if (others.length > 0) return undefined;
  const { x, y, width, height } = onCanvas(boxes.reduce(enclose), placement);
  return { x: x - 1, y: y - 1, width: width + 2, height: height + 2 };
}

function clipTo(context: CanvasRenderingContext2D, { x, y, width, height }: Box): void {
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
}

function checkerboard(): HTMLCanvasElement {
  const side = Math.round(8 * devicePixelRatio);
  const context = createContext(Object.assign(document.createElement('canvas'), { width: 2 * side, height: 2 * side }));
  context.fillStyle = '#8c8c8c';
  context.fillRect(0, 0, 2 * side, 2 * side);
  context.fillStyle = '#6f6f6f';
  context.fillRect(0, 0, side, side);
  context.fillRect(side, side, side, side);
  return context.canvas;
}
