import { convertFormat } from '#core/image/colour';
import { changeAllMaps } from '#core/image/picture';
import { crop } from '#core/image/raster';
import { drawSample } from '#core/generators/samples/index';

const drawn = new Map();

/** A bundled sample with its maps, drawn once for each test file. */
export function sample(name) {
  if (!drawn.has(name)) drawn.set(name, drawSample(name));
  return drawn.get(name);
}

export function cropOf(name, x, y, width, height) {
  return changeAllMaps(sample(name), (raster) => crop(raster, { x, y, width, height }));
}

/** The picture and its maps as floats, with the colours brightened so that some lie above white. */
export function asFloat(picture) {
  return changeAllMaps(picture, (raster, role) => {
    const floats = convertFormat(raster, { channels: raster.channels, depth: 32 });
    return role ? floats : { ...floats, samples: scaled(floats.samples, 1.5) };
  });
}

function scaled(samples, gain) {
  for (let i = 0; i < samples.length; i++) samples[i] *= gain;
  return samples;
}
