// node examples/mossy-wall.js WALL MASK MOSS OUT.png
// Heals what the mask marks in a wall, lets moss grow over 30% of it, and writes a texture that tiles.
import { grow, heal, mix } from 'mottle';

const [wall, mask, moss, output] = process.argv.slice(2);
const size = { width: 512, height: 512 };

const clean = await heal(wall, { mask });
const carpet = await grow(moss, { size, tile: true });
const mossy = await mix([clean, carpet], { ratios: [70, 30], size, tile: true, seed: 7 });

await mossy.save(output);
console.log(mossy.figures.shares.map((share) => `${share.toFixed(1)}%`).join(' and '));
