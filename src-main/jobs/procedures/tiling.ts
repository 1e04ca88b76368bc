import { tilingOf } from '#core/engines/clumps/repeats';
import type { Picture } from '#core/image/picture';

/** By the test that decides whether a mix keeps a texture as it is. */
export async function findTilings(pictures: Picture[]) {
  return pictures.map(tilingOf);
}
