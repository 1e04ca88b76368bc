// A smooth texture such as snow or dust has no grains to thin out by. Where it lies thinly, what is beneath shows through.
import type { Band } from './borders';
import type { Feather } from './feather';
import { LABEL_BITS, WEIGHT_ONE } from './layout';
import type { LabelMap } from './priority-field';

export interface Veil {
  textures: number[];
  /** The lead in priority from which such a texture is opaque. As far behind, it is gone. */
  depth: number;
}

/** The feather, widened to the pixels that such a texture wins or loses narrowly. A pixel's own label still leads in it. */
export function withVeil(feather: Feather, band: Band, labelMap: LabelMap, { textures, depth }: Veil): Feather {
  const { arena, width, top, labels } = band;
  const { priorities, offsets, painted, fractions } = labelMap;
  const first = top * width;
  const all = arena.zeros(Uint16Array, labels.length);
  feather.pixels.forEach((pixel, i) => (all[pixel - first] = feather.blends[i]));
  const present = [...fractions.keys()].filter((k) => fractions[k] > 0);
  for (const veiling of present.filter((k) => textures.includes(k))) {
    for (const other of present.filter((k) => k !== veiling)) {
      const [own, rival, offset] = [priorities[veiling], priorities[other], offsets[veiling] - offsets[other]];
      for (let i = 0, pixel = first; i < labels.length; i++, pixel++) {
        const lead = own[pixel] - rival[pixel] + offset;
        if (lead >= depth || lead <= -depth || painted?.[pixel]) continue;
        const across = labels[i] === veiling + 1 ? other : labels[i] === other + 1 ? veiling : -1;
        const nearness = 1 - Math.abs(lead) / depth;
        const blend = (((WEIGHT_ONE / 2 - 1) * nearness * nearness) << LABEL_BITS) + across + 1;
        if (across >= 0 && blend > all[i]) all[i] = blend;
      }
    }
  }
  const pixels = arena.take(Int32Array, labels.length);
  let count = 0;
  for (let i = 0; i < all.length; i++) {
    if (all[i] === 0) continue;
    pixels[count] = first + i;
    all[count++] = all[i];
  }
  return { pixels: pixels.subarray(0, count), blends: all };
}
