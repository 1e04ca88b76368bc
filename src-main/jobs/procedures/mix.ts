import { handoverRanks } from '#core/engines/blend/handover';
import type { DisplayBlend } from '#core/engines/blend/live';
import type { BlendStack } from '#core/engines/blend/stack';
import { surfaceOf, surfaceSeed } from '#core/engines/blend/surface';
import { keptBed } from '#core/engines/clumps/bed';
import { stoneRunsOf } from '#core/engines/clumps/stone-runs';
import type { Stack } from '#core/engines/clumps/stack';
import { proxyRects, layerWithin, overviewRects, wrapWithin } from '#core/engines/clumps/view-stack';
import type { DisplayStack, ViewStack } from '#core/engines/clumps/view-stack';
import { bondOf, pavingsToKeep, type Paving } from '#core/engines/clumps/whole-stones';
import { holdsColour } from '#core/image/materials';
import { changeAllMaps, withMaps, type Picture } from '#core/image/picture';
import { reduceBox, type MipRect } from '#core/image/tiles';
import { wholeOf } from '#core/numeric/box';
import type { LiveSource } from '#core/operations/mix/live';
import type { Subject } from '#core/operations/mix/patch';
import { pack } from '#core/runtime/serialise';
import type { Work } from '#core/runtime/work';
import { drawTile } from './display';

/** A map's role, or null for the leading one. */
type Role = string | null;

interface ViewRequest<State> {
  stack: State;
  rect: MipRect;
  roles: Role[];
  /** See `LiveSource`. */
  withSpares: boolean;
}

/** What the window needs to draw a part of a mix in any settings. */
export async function packViewStack(
  { stack, rect, roles, withSpares }: ViewRequest<Stack & { subject: Subject }>,
  work: Work,
) {
  const { width, height, wrap, guide, keepWhole, subject } = stack;
  const layers = stack.layers.map(({ value }) => value);
  // A search of textures without a layout takes as long, and seldom finds any stones.
  const mayHaveStones = layers.some(({ relief }) => relief.hasLayout);
  const bonds: DisplayStack['bonds'] = {};
  const pavings = new Map<number, Paving>();
  const beds = new Map<number, Picture>();
  for (const [name, setting] of [
    ['auto', undefined],
    ['on', true],
  ] as const) {
    if (setting !== keepWhole && !(mayHaveStones ? withSpares : !setting)) continue;
    const kept = await pavingsToKeep(stack.layers, setting, wrap, work);
    bonds[name] = kept.length > 0 ? await bondOf(kept, stack, work) : null;
    for (const paving of kept) pavings.set(paving.texture, paving);
    for (const paving of kept.slice(1))
      beds.set(paving.texture, (await keptBed(stack.layers, paving, wrap, work)).value.picture);
  }
  const viewOf = (rect: MipRect, isOverview: boolean): ViewStack => ({
    rect,
    layers: layers.map((layer) => layerWithin(layer, rect, isOverview)),
    stones: Object.fromEntries(
      [...pavings].map(([k, { value }]) => [k, stoneRunsOf(value, stack, rect, work.checkpoint)]),
    ),
  });
  const views: DisplayStack['views'] = [];
  for (const part of proxyRects(rect)) {
    const maps = roles.map(async (role) => ({
      role: role ?? layers[0].picture.role,
      layers: await Promise.all(layers.map(({ picture }) => show(picture, role, part))),
      beds: Object.fromEntries(
        await Promise.all([...beds].map(async ([k, bed]) => [k, await show(bed, role, part)] as const)),
      ),
    }));
    views.push({ ...viewOf(part, false), maps: await Promise.all(maps) });
  }
  const overviews = overviewRects(stack, rect).map((whole) => viewOf(whole, true));
  const clumps = { width, height, wrap, guide, bonds, views, overviews };
  return pack({ clumps, subject, lacksSpares: mayHaveStones && !withSpares } satisfies LiveSource);
}

/** The same for a blend. */
export async function packBlendView({ stack, rect, roles, withSpares }: ViewRequest<BlendStack>, work: Work) {
  const { layers, seed } = stack;
  // A surface holds differences from middle grey, which no profile applies to.
  const surfaces: (((role: Role, part: MipRect) => Promise<Uint8Array>) | undefined)[] = [];
  for (const [k, whole] of stack.surfaces.entries()) {
    const spare = !whole && withSpares && (await spareSurface(stack, k, rect, roles, work));
    if (spare)
      surfaces[k] = (role, { level }) => show(spare, role, { box: wholeOf(spare), level: level - rect.level }, true);
    else surfaces[k] = whole && ((role, part) => show(whole, role, part, true));
  }
  const views: DisplayBlend['views'] = [];
  for (const part of proxyRects(rect)) {
    const maps = roles.map(async (role) => {
      const { channels, depth } = mapOf(layers[0].picture, role);
      return {
        role: role ?? layers[0].picture.role,
        format: { channels, depth },
        layers: await Promise.all(layers.map(({ picture }) => show(picture, role, part))),
        surfaces: await Promise.all(surfaces.map(async (surface) => surface?.(role, part) ?? null)),
      };
    });
    const ranks = handoverRanks(stack, part, seed, work.checkpoint);
    views.push({ rect: part, wrap: wrapWithin(stack, part), ranks, maps: await Promise.all(maps) });
  }
  const blend = { layers: layers.map(({ origin, relief }) => ({ origin, hasLayout: relief.hasLayout })), views };
  return pack({ blend, seed, lacksSpares: !surfaces.every(Boolean) } satisfies LiveSource);
}

/** A surface for the rectangle alone, from what the layer has in it. */
function spareSurface({ layers, seed }: BlendStack, k: number, { box, level }: MipRect, roles: Role[], work: Work) {
  const { picture, sampleSide } = layers[k];
  const maps = Object.entries(picture.maps ?? {}).filter(([role]) => role === 'height' || roles.includes(role));
  const part = changeAllMaps(withMaps(picture, maps, picture.role), (raster) => reduceBox(raster, box, level));
  return surfaceOf(part, sampleSide / 2 ** level, surfaceSeed(seed, k), work);
}

const mapOf = (picture: Picture, role: Role) => (role && picture.maps?.[role]) || picture;

async function show(picture: Picture, role: Role, rect: MipRect, asData = false): Promise<Uint8Array> {
  const look = !asData && holdsColour(role ?? picture.role) ? 'colour' : 'data';
  return new Uint8Array(await drawTile({ raster: mapOf(picture, role), ...rect, look }));
}
