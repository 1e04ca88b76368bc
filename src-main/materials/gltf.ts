import type { Size } from '#core/numeric/box';
import { concatenate, latin1 } from '../codecs/bytes';

const FLOAT = 5126;
const UNSIGNED_SHORT = 5123;
const ARRAY_BUFFER = 34962;
const ELEMENT_ARRAY_BUFFER = 34963;

interface GltfMaterial {
  name: string;
  size: Size;
  /** PNG files by role. */
  images: Record<string, Uint8Array>;
  isTransparent: boolean;
}

/** A binary glTF 2.0 file: the material on a plane that faces up, with the picture's shape and a longer side of 2 m. */
export function writeGlb({ name, size, images, isTransparent }: GltfMaterial): Uint8Array {
  const [x, z] = [size.width, size.height].map((side) => Math.fround(side / Math.max(size.width, size.height)));
  const everyCorner = (vector: number[]) => Float32Array.from([vector, vector, vector, vector].flat());
  const attributes = [
    { type: 'VEC3', data: Float32Array.of(-x, 0, -z, x, 0, -z, x, 0, z, -x, 0, z), min: [-x, 0, -z], max: [x, 0, z] },
    { type: 'VEC3', data: everyCorner([0, 1, 0]) },
    // The bitangent, normal × tangent, is then -z: the top of the picture, where green points.
    { type: 'VEC4', data: everyCorner([1, 0, 0, 1]) },
    { type: 'VEC2', data: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1) },
  ];
  const indices = Uint16Array.of(0, 3, 2, 0, 2, 1);
  const views = [
    ...attributes.map(({ data }) => ({ bytes: new Uint8Array(data.buffer), target: ARRAY_BUFFER })),
    { bytes: new Uint8Array(indices.buffer), target: ELEMENT_ARRAY_BUFFER },
    ...Object.values(images).map((bytes) => ({ bytes, target: undefined })),
  ];
  const binary = concatenate(views.flatMap(({ bytes }) => padded(bytes, 0)));
  let end = 0;
  const bufferViews = views.map(({ bytes: { length }, target }) => {
    const byteOffset = end;
    end += 4 * Math.ceil(length / 4);
    return { buffer: 0, byteOffset, byteLength: length, target };
  });

  const roles = Object.keys(images);
  const texture = (role: string) => (roles.includes(role) ? { index: roles.indexOf(role) } : undefined);
  const material = {
    name,
    pbrMetallicRoughness: {
      baseColorTexture: texture('color') ?? texture('color-opacity'),
      metallicRoughnessTexture: texture('orm'),
      // Left out, the factors would be those of a rough metal.
      ...(!texture('orm') && { metallicFactor: 0, roughnessFactor: 0.7 }),
    },
    normalTexture: texture('normal'),
    occlusionTexture: texture('orm'),
    ...(texture('emissive') && { emissiveTexture: texture('emissive'), emissiveFactor: [1, 1, 1] }),
    ...(isTransparent && { alphaMode: 'BLEND' }),
    doubleSided: true,
  };
  const primitive = { attributes: { POSITION: 0, NORMAL: 1, TANGENT: 2, TEXCOORD_0: 3 }, indices: 4, material: 0 };
  const document = {
    asset: { version: '2.0', generator: 'Mottle' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ name, mesh: 0 }],
    meshes: [{ name, primitives: [primitive] }],
    materials: [material],
    ...(roles.length > 0 && {
      textures: roles.map((_, source) => ({ source })),
      images: roles.map((role, i) => ({ name: `${name}_${role}`, mimeType: 'image/png', bufferView: 5 + i })),
    }),
    accessors: [
      ...attributes.map(({ type, min, max }, bufferView) => ({
        bufferView,
        componentType: FLOAT,
        count: 4,
        type,
        min,
        max,
      })),
      { bufferView: 4, componentType: UNSIGNED_SHORT, count: indices.length, type: 'SCALAR' },
    ],
    bufferViews,
    buffers: [{ byteLength: binary.length }],
  };
  const json = concatenate(padded(new TextEncoder().encode(JSON.stringify(document)), 0x20));
  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const chunks = [words(json.length), latin1('JSON'), json, words(binary.length), latin1('BIN\0'), binary];
  return concatenate([latin1('glTF'), words(2, 28 + json.length + binary.length), ...chunks]);
}

function padded(bytes: Uint8Array, filler: number): Uint8Array[] {
  return [bytes, new Uint8Array(-bytes.length & 3).fill(filler)];
}
