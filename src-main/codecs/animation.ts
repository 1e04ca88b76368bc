import { formatSize, sameSize } from '#core/numeric/box';
import { MAX_PIXELS } from '#core/image/limits';
import { convertFormat } from '#core/image/colour';
import { hasAlpha, whiteOf, type Raster } from '#core/image/raster';
import { alphaRange } from '#core/image/transparency';
import { InputError, UsageError } from '#core/runtime/errors';
import { convertProfile } from './profiles';
import { loadSharp } from './sharp';
import { ditherToOnePalette } from './write/palette';
import { bytesOf } from './write/with-sharp';

/** `tick` is the unit of a frame's duration, in milliseconds. */
const FORMATS = {
  webp: { title: 'WebP', maxSide: 16_383, tick: 1 },
  gif: { title: 'GIF', maxSide: 65_535, tick: 10 },
};

/** Browsers slow anything faster down to ten frames a second. */
const MAX_FPS = 50;
const MIN_FPS = 0.1;

/** An endless loop of frames of one size, in 8-bit sRGB. */
export async function encodeAnimation(
  frames: Raster[],
  format: 'webp' | 'gif',
  { framesPerSecond }: { framesPerSecond: number },
): Promise<{ bytes: Uint8Array; notices: string[] }> {
  checkLimits(frames, format, framesPerSecond);
  const { width, height } = frames[0];
  // sharp takes an animation as one tall RGBA image, with the frames stacked from the top.
  const strip = new Uint8Array(4 * width * height * frames.length);
  for (const [i, frame] of frames.entries()) {
    const { samples } = convertFormat(await convertProfile(frame, undefined), { channels: 4, depth: 8 });
    strip.set(samples, i * samples.length);
  }
  if (format === 'gif') await ditherToOnePalette(strip, frames[0]);
  const raw = { width, height: height * frames.length, channels: 4, pageHeight: height } as const;
  const image = loadSharp()(strip, { raw, limitInputPixels: false });
  const timing = { loop: 0, delay: delaysOf(frames.length, framesPerSecond, FORMATS[format].tick) };
  if (format === 'webp') image.webp({ ...timing, quality: 92, smartSubsample: true, effort: 2 });
  else image.gif({ ...timing, dither: 0, interPaletteMaxError: 0, effort: 7 });
  return { bytes: await bytesOf(image), notices: lossesOf(frames, format) };
}

function checkLimits(frames: Raster[], format: keyof typeof FORMATS, framesPerSecond: number): void {
  const { title, maxSide } = FORMATS[format];
  if (!(framesPerSecond >= MIN_FPS && framesPerSecond <= MAX_FPS)) {
    throw new UsageError(`${title} cannot play ${framesPerSecond} frames a second. Choose ${MIN_FPS} to ${MAX_FPS}.`);
  }
  const [first] = frames;
  if (!first || !frames.every((frame) => sameSize(frame, first))) {
    throw new InputError('An animation needs at least one frame, and all frames of one size.');
  }
  if (Math.max(first.width, first.height) > maxSide || first.width * first.height * frames.length > MAX_PIXELS) {
    throw new InputError(
      `${frames.length} frames of ${formatSize(first)} are too much for one ${title} file: the limits are ` +
        `${maxSide} pixels a side and ${Math.floor(MAX_PIXELS / 1e6)} megapixels in all. Use fewer or smaller frames.`,
    );
  }
}

/** Each frame's duration in milliseconds. Start times are rounded, not durations, so the error does not add up. */
function delaysOf(count: number, framesPerSecond: number, tick: number): number[] {
  const startTime = (frame: number) => tick * Math.round((1000 * frame) / framesPerSecond / tick);
  return Array.from({ length: count }, (_, frame) => startTime(frame + 1) - startTime(frame));
}

function lossesOf(frames: Raster[], format: keyof typeof FORMATS): string[] {
  if (format === 'webp') return frames.some(({ depth }) => depth > 8) ? ['WebP holds 8 bits a channel.'] : [];
  const hasTransparency = frames.some((frame) => hasAlpha(frame) && alphaRange(frame).lowest < whiteOf(frame));
  return [
    `GIF holds 255 colours${hasTransparency ? ' and no partial transparency' : ''}. Choose WebP for a truer picture.`,
  ];
}
