// What is pinned. Every operation has a case, and so does each setting that takes another path through an engine.
import { withMaps } from '#core/image/picture';
import { findPreset, presetNames, presetTasks } from '#main/files/presets';
import { bumps, wall } from '../core/engines/quilting/textures';
import { inBox, maskWhere, paint } from '../support/pictures';
import { cropOf, sample } from '../support/samples';

const size = (width, height) => ({ width, height });
const inDisc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) < radius;
const part = (name, side = 160) => cropOf(name, 40, 60, side, side);
const colourOf = (name, side) => withMaps(part(name, side), []);

const hole = (picture, isMarked) => ({ photo: picture, mask: maskWhere(picture.width, picture.height, isMarked) });
const cap = () => hole(cropOf('boardwalk', 440, 100, 400, 320), inDisc(200, 162, 64));
const spot = () => hole(part('stones'), inDisc(80, 80, 9));
const spots = () => hole(part('bricks', 320), (x, y) => inDisc(60, 70, 22)(x, y) || inBox(290, 200, 30, 50)(x, y));
const corner = () => hole(part('moss'), inBox(0, 0, 30, 40));
const fromElsewhere = () => ({ ...spot(), source: part('sand') });
const fromTheLeft = () => ({ ...spot(), sampleMask: maskWhere(160, 160, inBox(0, 0, 60, 160)) });
const extend = { left: 24, top: 0, right: 0, bottom: 16 };

const samples = (...names) => ({ samples: names.map((name) => part(name)) });
const small = (name) => ({ samples: [part(name, 96)] });
const textures = (...names) => ({ textures: names.map((name) => part(name)) });
const cutOutDisc = () => paint(120, 110, (x, y) => [255 * bumps(x, y, 6), inDisc(60, 55, 45)(x, y) ? 255 : 0]);
const tiltedWalls = () => ({ samples: [wall(200, 170, { slant: 0.035 }), wall(180, 190, { left: 213, top: 322 })] });
const largeBumps = () => paint(1100, 1001, (x, y) => 255 * bumps(x, y, 40));
const larger = size(272, 224);
const PLAID = [20, 90, 160, 230];
const plaid = () => paint(96, 96, (x, y) => PLAID[((x >> 1) % 3) + ((y >> 2) & 1)]);
const cutOut = () => paint(96, 96, (x, y) => [(x * y) % 251, (7 * x) % 256, 2 * y, inDisc(48, 48, 44)(x, y) ? 255 : 0]);
const RULE = 'mottle-rule 1\ncolours #102030 #f0e0d0\nrows 1\nradius 1\n100: 5 95\n0.1: 10 90\nany: 97 3';
const quadrilateral = [
  { x: 20, y: 8 },
  { x: 150, y: 24 },
  { x: 170, y: 140 },
  { x: 4, y: 152 },
];

const diamond = [
  { x: 80, y: 0 },
  { x: 160, y: 80 },
  { x: 80, y: 160 },
  { x: 0, y: 80 },
];

/** Each is an operation, a name, a function that gives the inputs, and the parameters. */
export const BY_EXAMPLE = [
  ['clone.heal', 'turned', spot, { from: { x: 40, y: -20 }, fromRotation: 30 }],
  ['clone.patch', 'snapped and repeated', cap, { from: { x: -30, y: 3 }, fromSnap: true }],
  ['clone.stamp', 'soft', spot, { from: { x: 40, y: -20 }, hardness: 0.2, opacity: 0.8 }],
  ['heal.patch', 'an object', cap],
  ['heal.patch', 'a spot, best', spot, { quality: 'best' }],
  ['heal.patch', 'two holes, draft', spots, { quality: 'draft' }],
  ['heal.patch', 'wrapped', corner, { border: 'wrap' }],
  ['heal.patch', 'wrapped across', corner, { border: 'horizontal' }],
  ['heal.patch', 'extended', spot, { extend }],
  ['heal.patch', 'from a turned place', spot, { from: { x: 40, y: -20 }, fromRotation: 30 }],
  [
    'heal.patch',
    'along a line',
    cap,
    {
      lines: [
        [
          { x: 20, y: 150 },
          { x: 380, y: 175 },
        ],
      ],
    },
  ],
  [
    'heal.patch',
    'on a plane',
    cap,
    {
      plane: [
        { x: 20, y: 10 },
        { x: 100, y: 10 },
        { x: 115, y: 100 },
        { x: 5, y: 100 },
      ],
    },
  ],
  ['heal.patch', 'from another picture', fromElsewhere],
  ['heal.patch', 'from a source area', fromTheLeft],
  ['heal.voter', 'two holes', spots],
  ['heal.voter', 'wrapped, synchronous', corner, { border: 'wrap', update: 'synchronous', neighbourhood: 'round' }],
  ['heal.voter', 'from another picture', fromElsewhere, { clumps: 'colour' }],
  ['heal.voter', 'from a source area', fromTheLeft, { neighbourhood: 'gaussian', radius: 3 }],
  ['heal.voter', 'repeats', () => hole(plaid(), inDisc(48, 48, 12))],
  ['heal.voter', 'by transparency', () => hole(cutOut(), inBox(0, 36, 24, 24)), { clumps: 'texture' }],
  ['grow.patch', 'stones', () => samples('stones'), { size: larger }],
  ['grow.patch', 'bricks, tiling', () => ({ samples: [part('bricks', 400)] }), { size: size(480, 448), tile: 'both' }],
  ['grow.patch', 'two samples, turned', () => samples('moss', 'sand'), { size: larger, turns: 'any', smooth: false }],
  ['grow.patch', 'in two stages', () => small('moss'), { size: size(272, 256), pieceSize: 10 }],
  ['grow.patch', 'a cut-out', () => ({ samples: [cutOutDisc()] }), { size: size(128, 112), turns: 'flip' }],
  ['grow.patch', 'tilted walls', tiltedWalls, { size: size(330, 310), tile: 'both', turns: 'any' }],
  ['grow.patch', 'a sliver', () => ({ samples: [cropOf('sand', 0, 0, 40, 5)] }), { size: size(64, 48) }],
  ['grow.patch', 'matched at half size', () => ({ samples: [largeBumps()] }), { size: size(301, 203) }],
  ['grow.universal', 'pieces', () => small('stones'), { size: size(128, 112), tile: 'both' }],
  ['grow.universal', 'directions', () => small('moss'), { size: size(64, 64), layout: 'directions', smooth: false }],
  ['grow.universal', 'scan', () => small('sand'), { size: size(64, 64), layout: 'scan', context: false }],
  ['grow.universal', 'peano', () => small('sand'), { size: size(48, 40), scan: 'peano', quantizer: 'levels' }],
  ['grow.universal', 'cut out', () => ({ samples: [cutOut()] }), { scan: 'sierpinski', quantizer: 'falling' }],
  ['grow.learned', 'a table', () => ({ samples: [plaid()] }), { model: 'table', direction: 'left', tile: 'both' }],
  ['grow.learned', 'a saved rule', () => ({ samples: [] }), { size: size(64, 48), rule: RULE, start: 'random' }],
  ['grow.spectral', 'two samples', () => ({ samples: [part('moss'), cutOut()] }), { size: size(72, 64) }],
  ['grow.learned', 'texture', () => small('stones'), { size: size(128, 112), look: 'texture' }],
  ['grow.learned', 'flat', () => small('bricks'), { size: size(128, 112), look: 'flat', tile: 'both' }],
  ['grow.spectral', 'sand', () => samples('sand'), { size: larger }],
  ['grow.spectral', 'tiling', () => samples('moss'), { size: size(200, 180), tile: 'both', matchTones: false }],
  ['tile.patch', 'stones', () => ({ photo: part('stones', 200) })],
  ['tile.patch', 'bricks, one way', () => ({ photo: part('bricks', 360) }), { tile: 'horizontal' }],
  ['tile.patch', 'courses that do not meet', () => ({ photo: wall(250, 217) })],
  ['mix.patch', 'two', () => textures('stones', 'moss'), { ratios: [70, 30] }],
  [
    'mix.patch',
    'three, tiling',
    () => textures('bricks', 'moss', 'sand'),
    { ratios: [50, 30, 20], size: larger, tile: 'both', bevel: 3, softness: 3, stretch: 2, direction: 30 },
  ],
  [
    'mix.patch',
    'posed and guided',
    () => ({ textures: [colourOf('stones'), colourOf('sand')], guide: colourOf('bricks') }),
    { ratios: [50, 50], scales: [1.4, 0.7], rotations: [20, 90] },
  ],
  [
    'mix.patch',
    'painted and shaded',
    () => textures('stones', 'moss'),
    {
      strokes: [{ texture: 2, radius: 0.06, points: quadrilateral.map(({ x, y }) => ({ x: x / 160, y: y / 160 })) }],
      shadow: 0.8,
      tile: 'horizontal',
    },
  ],
  [
    'mix.patch',
    'whole stones, tinted',
    () => textures('stones', 'sand'),
    { keepWhole: true, saturations: [1, 0.5], heightOffsets: [0, 0.1] },
  ],
  ['mix.blend', 'two', () => textures('sand', 'moss'), { ratios: [70, 30] }],
  [
    'mix.blend',
    'one layout, tiling',
    () => textures('bricks', 'stones'),
    { layout: 'first', size: larger, tile: 'both' },
  ],
  ['mix.universal', 'two', () => ({ textures: [part('stones', 96), part('moss', 96)] }), { ratios: [60, 40] }],
  ['crop.box', 'a box', () => ({ picture: part('stones') }), { region: { x: 5, y: 9, width: 70, height: 50 } }],
  ['rectify.corners', 'a quadrilateral', () => ({ picture: part('bricks') }), { corners: quadrilateral }],
  ['rectify.corners', 'reduced', () => ({ picture: part('bricks') }), { corners: quadrilateral, size: size(40, 50) }],
  [
    'rectify.corners',
    'a slanted strip',
    () => ({ picture: part('bricks') }),
    { corners: diamond, size: size(12, 150) },
  ],
  ['even.light', 'a photo', () => ({ picture: cap().photo })],
  ['even.light', 'a tile', () => ({ picture: sample('sand') }), { neutral: 0.5 }],
  [
    'adjust.levels',
    'everything',
    () => ({ picture: part('bricks'), match: part('moss') }),
    { black: 0.1, midtones: 0.2, hue: 20, saturation: 1.2, tint: '#c08040', roughness: -0.2, heightRange: 0.5 },
  ],
  ['material.relief', 'a photo', () => ({ picture: colourOf('stones', 256) })],
  [
    'material.relief',
    'from heights',
    () => ({ picture: withMaps(part('stones'), [['height', part('stones').maps.height]]) }),
  ],
  ['material.relief', 'a tile', () => ({ picture: withMaps(sample('bricks'), []) }), { normals: 'directx' }],
];

async function smallPreset(task, name) {
  const { operation, parameters } = await findPreset(task, name);
  const fewer = (key, most) => (Number(parameters[key]) > most ? { [key]: most } : {});
  const reduced = { ...parameters, size: size(96, 96), ...fewer('steps', 24), ...fewer('depth', 8) };
  return [operation, name, () => (task === 'graph' ? { pictures: [] } : {}), reduced];
}

/** Every preset, made small. */
export const GENERATED = [];
for (const task of (await presetTasks()).sort()) {
  for (const name of await presetNames(task)) GENERATED.push(await smallPreset(task, name));
}

const node = (id, kind, inputs = {}, settings = {}) => ({ id, kind, inputs, settings });
const noPictures = () => ({ pictures: [] });

/** Noise, then each of these nodes in turn, at a size that is no multiple of a SIMD vector. */
function chain(...links) {
  const nodes = [node('noise', 'noise'), node('dome', 'shape', {}, { form: 'dome', size: 30 })];
  const inputs = (i) => ({ input: i === 0 ? 'noise' : `link-${i - 1}` });
  links.forEach(([kind, settings, wires], i) => nodes.push(node(`link-${i}`, kind, wires ?? inputs(i), settings)));
  return { graph: { nodes: [...nodes, node('result', 'result', inputs(links.length))] }, size: size(61, 43) };
}

// The paths that no preset takes.
GENERATED.push(
  [
    'graph.nodes',
    'windows, mirrored at the edges',
    noPictures,
    {
      ...chain(
        ['mode', { radius: 4, window: 'diamond', levels: 200 }, { input: 'noise', reach: 'dome' }],
        ['rank', { radius: 3, window: 'square', rank: 0.3 }],
        ['blur', { direction: 'down' }],
        ['levels', { spread: 'even' }],
      ),
      tile: 'none',
    },
  ],
  [
    'graph.nodes',
    'a picture, filtered at a power of two',
    () => ({ pictures: [colourOf('stones')] }),
    {
      ...chain(
        ['picture', { channel: 'green' }, {}],
        ['spectrum', { profile: 'disc', size: 6 }],
        ['arithmetic', { operation: 'divide' }, { a: 'link-1', b: 'dome' }],
        ['arithmetic', { operation: 'subtract', b: 0.2 }, { a: 'link-2' }],
      ),
      size: size(64, 32),
    },
  ],
  ['graph.nodes', 'an odd size', noPictures, chain(['spectrum', { profile: 'ring', size: 9, angle: 20 }])],
  ['fractal.exact', 'zoomed and shaded', () => ({}), { zoom: '1201', depth: 6, shading: 0.6, mirror: true }],
  ['automaton.cells', 'a Klein bottle', () => ({}), { rule: 'B36/S23:K70*,50', steps: 30, colourBy: 'trails' }],
);
