import { holdsColour } from '#core/image/materials';
import type { Picture } from '#core/image/picture';
import { viewStackOf, type MipRect } from '#core/engines/clumps/view-stack';
import type { DisplayStack } from '#core/engines/clumps/live';
import type { Stack } from '#core/engines/clumps/stack';
import { pack } from '#core/runtime/serialise';
import { drawTile } from './display';

/**
 * What the window needs to draw a part of a mix in any shares. `roles` names the maps, with null for the leading one.
 */
export async function packViewStack({ stack, rect, roles }: { stack: Stack; rect: MipRect; roles: (string | null)[] }) {
  const maps: DisplayStack['maps'] = [];
  for (const wanted of roles) {
    const role = wanted ?? stack.layers[0].role;
    const show = async (picture: Picture) => {
      const raster = (wanted && picture.maps?.[wanted]) || picture;
      return new Uint8Array(await drawTile({ raster, ...rect, look: holdsColour(role) ? 'colour' : 'data' }));
    };
    maps.push({ role, layers: await Promise.all(stack.layers.map(show)) });
  }
  return pack({ ...viewStackOf(stack, rect), maps } satisfies DisplayStack);
}
