import {
  DataTexture,
  DataUtils,
  EquirectangularReflectionMapping,
  HalfFloatType,
  LinearFilter,
  MathUtils,
  RGBAFormat,
  Vector3,
} from 'three';

const WIDTH = 128;
const HEIGHT = 64;

/** Round soft lights, each with the cosine of its angular radius. They give smooth surfaces something to reflect. */
const SOFTBOXES = [
  { direction: new Vector3(-1, 1.1, 0.8).normalize(), edge: 0.94, radiance: 3 },
  { direction: new Vector3(1, 0.3, -0.6).normalize(), edge: 0.96, radiance: 3 },
];

/** A photo studio as an equirectangular map: a pale ceiling, a dark floor and two lights. All grey, so no colour shifts. */
export function createEnvironment(): DataTexture {
  const texels = new Uint16Array(4 * WIDTH * HEIGHT).fill(DataUtils.toHalfFloat(1));
  const direction = new Vector3();
  for (let y = 0, at = 0; y < HEIGHT; y++) {
    const elevation = Math.PI * ((y + 0.5) / HEIGHT - 0.5);
    for (let x = 0; x < WIDTH; x++, at += 4) {
      const azimuth = 2 * Math.PI * ((x + 0.5) / WIDTH - 0.5);
      direction.set(
        Math.cos(elevation) * Math.cos(azimuth),
        Math.sin(elevation),
        Math.cos(elevation) * Math.sin(azimuth),
      );
      let radiance = MathUtils.lerp(0.14, 0.42, MathUtils.smoothstep(direction.y, -0.15, 0.3));
      for (const box of SOFTBOXES) {
        radiance += box.radiance * MathUtils.smoothstep(direction.dot(box.direction), box.edge, box.edge + 0.03);
      }
      texels.fill(DataUtils.toHalfFloat(radiance), at, at + 3);
    }
  }
  const texture = new DataTexture(texels, WIDTH, HEIGHT, RGBAFormat, HalfFloatType, EquirectangularReflectionMapping);
  return Object.assign(texture, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
}
