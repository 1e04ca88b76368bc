import { convertFormat } from '#core/image/colour';
import type { Raster } from '#core/image/raster';
import { loadSharp } from './sharp';

export async function encodeAnimation(
  frames: Raster[],
  format: 'webp' | 'gif',
  { framesPerSecond }: { framesPerSecond: number },
): Promise<{ bytes: Uint8Array; notices: string[] }> {
  const { width, height } = frames[0];
  const strip = Buffer.concat(
    frames.map((frame) => convertFormat(frame, { channels: 4, depth: 8 }).samples as Uint8Array),
  );
  const raw = { width, height: height * frames.length, channels: 4 as const, pageHeight: height };
  const delay = frames.map(() => Math.round(1000 / framesPerSecond));
  const { data } = await loadSharp()(strip, { raw }).toFormat(format, { loop: 0, delay }).toUint8Array();
  return { bytes: data, notices: [] };
}
