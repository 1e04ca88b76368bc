import { buildProfile, rgbToXyzMatrix, type Primaries } from '../colour/build';
import { DISPLAY_P3, REC_2020 } from '../colour/primaries';
import type { InputFile } from './reader';

/** By their numbers in ITU-T H.273. */
const WIDE_GAMUTS: Record<number, [title: string, Primaries] | undefined> = {
  9: ['Rec. 2020', REC_2020],
  12: ['Display P3', DISPLAY_P3],
};
/** The transfer characteristics PQ and HLG. */
const HDR_CURVES = [16, 18];

/** HEIC and AVIF files without an ICC profile name their colours by number, in an `nclx` box ahead of the pixels. */
export function profileFromNclx({ bytes, notify, leaveUnread }: InputFile): Uint8Array | undefined {
  const at = bytes.indexOf('colrnclx');
  if (at < 0) return undefined;
  if (HDR_CURVES.includes(bytes.readUInt16BE(at + 10))) {
    notify('is HDR (PQ or HLG) and will look flat. For true colours, export it as SDR or as EXR.');
    leaveUnread('the HDR tone curve');
  }
  const gamut = WIDE_GAMUTS[bytes.readUInt16BE(at + 8)];
  return gamut && buildProfile(gamut[0], rgbToXyzMatrix(gamut[1]), 'srgb');
}
