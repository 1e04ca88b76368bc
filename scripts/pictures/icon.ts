// Draws assets/icon.png from assets/icon.svg: npx tsx scripts/pictures/icon.ts
import fs from 'node:fs/promises';
import { decodePicture } from '#main/codecs/decode';
import { encodePicture } from '#main/codecs/encode';

const asset = (name: string) => new URL(`../../assets/${name}`, import.meta.url);

const { raster } = await decodePicture(await fs.readFile(asset('icon.svg')), 'icon.svg');
await fs.writeFile(asset('icon.png'), (await encodePicture(raster, 'png', {})).bytes);
