import type { DisplayBlend } from '#core/engines/blend/live';
import type { BlendStack } from '#core/engines/blend/stack';
import { tileSize } from '#core/image/tiles';
import { holdsColour } from '#core/image/materials';
import type { Picture } from '#core/image/picture';
import { pointSample, viewStackOf, type MipRect } from '#core/engines/clumps/view-stack';
import type { DisplayStack } from '#core/engines/clumps/live';
import type { Stack } from '#core/engines/clumps/stack';
import { pack } from '#core/runtime/serialise';
import { drawTile } from './display';

interface ViewRequest<State> {
  stack: State;
  rect: MipRect;
  /** The maps that are wanted, with null for the leading one. */
  roles: (string | null)[];
}

/** What the window needs to draw a part of a mix in any shares. */
export async function packViewStack({ stack, rect, roles }: ViewRequest<Stack>) {
  const maps: DisplayStack['maps'] = [];
  for (const wanted of roles) {
    const layers = await Promise.all(stack.layers.map((layer) => show(layer, wanted, rect)));
    const beds = await Promise.all(stack.infills.map(({ bed }) => show(bed, wanted, rect)));
    maps.push({ role: wanted ?? stack.layers[0].role, layers, beds });
  }
  return pack({ ...viewStackOf(stack, rect), maps } satisfies DisplayStack);
}

/** The same for a blend. */
export async function packBlendView({ stack, rect, roles }: ViewRequest<BlendStack>) {
  const { width, height, wrap, rivals, keepsFirst, ranks } = stack;
  const maps: DisplayBlend['maps'] = [];
  for (const wanted of roles) {
    const { channels, depth } = mapOf(stack.layers[0], wanted);
    const layers = await Promise.all(stack.layers.map((layer) => show(layer, wanted, rect)));
    // A surface holds differences from middle grey, which no profile applies to.
    const surfaces = await Promise.all(
      stack.surfaces.map(async (surface) => (surface ? show(surface, wanted, rect, true) : null)),
    );
    maps.push({ role: wanted ?? stack.layers[0].role, format: { channels, depth }, layers, surfaces });
  }
  const frame = {
    ...tileSize(rect.box, rect.level),
    wrap: { x: wrap.x && rect.box.width === width, y: wrap.y && rect.box.height === height },
    rivals,
    keepsFirst,
    ranks: ranks && pointSample(ranks, width, rect),
  };
  return pack({ frame, maps } satisfies DisplayBlend);
}

const mapOf = (picture: Picture, role: string | null) => (role && picture.maps?.[role]) || picture;

async function show(picture: Picture, role: string | null, rect: MipRect, asData = false): Promise<Uint8Array> {
  const look = !asData && holdsColour(role ?? picture.role) ? 'colour' : 'data';
  return new Uint8Array(await drawTile({ raster: mapOf(picture, role), ...rect, look }));
}
