import { isNormalMap, withMaps, type Picture } from '#core/image/picture';
import type { Operation } from '#core/operations/operation';
import { parseParameters } from '#core/operations/parameters';
import { loadOperation } from '#core/operations/tasks';
import { memoKey, subtask, type Work } from '#core/runtime/work';
import type { Recipe } from '../recipe';

/** For each map that can be guessed, the maps of a material that call for it. */
const CALLED_FOR_BY: Record<string, string[]> = {
  height: ['height'],
  normal: ['normal'],
  'normal-dx': ['normal-dx'],
  ao: ['ao', 'orm'],
  roughness: ['roughness', 'orm'],
};

/** Gives a mix's photos the maps that its materials have, and a set without normals those. Plain stand-ins would light as flat. */
export async function withGuessedMaps(operation: Operation, recipe: Recipe, work: Work) {
  const textures = operation.inputs.textures ? recipe.pictures.textures : [];
  const roles = new Set(textures.flatMap(({ maps }) => Object.keys(maps ?? {})));
  const wanted = Object.keys(CALLED_FOR_BY).filter((role) => CALLED_FOR_BY[role].some((other) => roles.has(other)));
  const photos = textures.filter(({ maps, role }) => !role && !Object.keys(maps ?? {}).some(isNormalMap));
  if (photos.length === 0 || !(roles.has('normal') || roles.has('normal-dx'))) return { recipe, notices: [] };

  const guesser = await loadOperation('material.relief');
  const parameters = parseParameters(guesser, { normals: roles.has('normal') ? 'opengl' : 'directx' });
  const guess = async (photo: Picture): Promise<Picture> => {
    const lacking = photo.maps ? wanted.filter(isNormalMap) : wanted;
    const key = memoKey([photo], 'guessed maps', lacking);
    const maps = await work.memoize(key, async () => {
      const { drawing } = await guesser.run({ picture: photo }, parameters, { seed: 0, work: subtask(work, 0, 0) });
      return Object.entries((drawing as Picture).maps ?? {}).filter(([role]) => lacking.includes(role));
    });
    return { ...withMaps(photo, [...Object.entries(photo.maps ?? {}), ...maps]), key };
  };
  const completed: Picture[] = [];
  for (const texture of textures) completed.push(photos.includes(texture) ? await guess(texture) : texture);
  return {
    recipe: { ...recipe, pictures: { ...recipe.pictures, textures: completed } },
    notices: photos.map((photo) => `Texture ${textures.indexOf(photo) + 1} ${whatIsGuessed(photo)}.`),
  };
}

function whatIsGuessed({ maps }: Picture): string {
  if (!maps) return 'has no maps, so they are guessed from its colours';
  return `has no normals, so they are made from its ${maps.height ? 'heights' : 'colours'}`;
}
