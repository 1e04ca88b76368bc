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

/**
 * Gives each texture of a mix that has no normals, be it a photo or a set, the maps that it lacks and the others have.
 * Plain stand-ins would light as flat.
 */
export async function withGuessedMaps(operation: Operation, recipe: Recipe, work: Work) {
  const textures = operation.inputs.textures ? recipe.pictures.textures : [];
  const roles = new Set(textures.flatMap(({ maps }) => Object.keys(maps ?? {})));
  const isFlat = ({ maps, role }: Picture) => !role && !Object.keys(maps ?? {}).some(isNormalMap);
  if (!textures.some(isFlat) || ![...roles].some(isNormalMap)) return { recipe, notices: [] };

  const wanted = Object.keys(CALLED_FOR_BY).filter((role) => CALLED_FOR_BY[role].some((other) => roles.has(other)));
  const guesser = await loadOperation('material.relief');
  const parameters = parseParameters(guesser, { normals: roles.has('normal') ? 'opengl' : 'directx' });
  const complete = async (texture: Picture): Promise<Picture> => {
    const key = memoKey([texture], 'guessed maps', wanted);
    const guessed = await work.memoize(key, async () => {
      const { drawing } = await guesser.run({ picture: texture }, parameters, { seed: 0, work: subtask(work, 0, 0) });
      const maps = Object.entries((drawing as Picture).maps ?? {});
      return maps.filter(([role]) => wanted.includes(role) && !texture.maps?.[role]);
    });
    return { ...withMaps(texture, [...Object.entries(texture.maps ?? {}), ...guessed]), key };
  };
  const completed: Picture[] = [];
  for (const texture of textures) completed.push(isFlat(texture) ? await complete(texture) : texture);
  return {
    recipe: { ...recipe, pictures: { ...recipe.pictures, textures: completed } },
    notices: textures.flatMap((texture, k) => (isFlat(texture) ? `Texture ${k + 1} ${whatIsGuessed(texture)}.` : [])),
  };
}

function whatIsGuessed({ maps }: Picture): string {
  if (!maps) return 'has no maps, so they are guessed from its colours';
  return `has no normals, so the maps that it lacks are made from its ${maps.height ? 'heights' : 'colours'}`;
}
