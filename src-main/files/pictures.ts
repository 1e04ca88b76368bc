import type { Raster } from '#core/image/raster';
import type { Runner } from '../jobs/runner';
import { explaining } from './errors';
import { MAX_PICTURE_BYTES, readWhole } from './read';

export interface DecodedFile {
  /** As the user knows it: a path, or the name of a dropped file. */
  name: string;
  bytes: Uint8Array;
  /** The usual extension for what it holds, whatever it is called. */
  format: string;
  raster: Raster;
  notices: string[];
}

export async function decodeFile(runner: Runner, name: string, bytes: Uint8Array): Promise<DecodedFile> {
  return { name, bytes, ...(await runner.run('decode', { bytes, name })) };
}

export async function readPictureFile(runner: Runner, path: string): Promise<DecodedFile> {
  return decodeFile(runner, path, await explaining('read', path, () => readWhole(path, MAX_PICTURE_BYTES)));
}
