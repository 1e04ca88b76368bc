// Masks as other tools make them.
import { countMarked, invertMask, isPlainMask, type Mask } from '../mask';
import { isCutOut, maskFromPicture } from '../mask-from-picture';
import { wholeOf } from '../../numeric/box';
import { copyRaster, hasAlpha, whiteOf, type Raster } from '../raster';
import { erasedPixels } from '../transparency';
import {
  BLACK,
  brightness,
  chroma,
  colourAt,
  commonest,
  difference,
  differences,
  shareOf,
  subsample,
  type Colour,
} from './colours';
import { changedPixels, isCopyOf, vividPaint } from './on-photo';
import { findMarks, strongestPixel, type Marks } from './threshold';

export interface Reading {
  mask: Mask;
  /** How it was read, unless by the plain rule of `maskFromPicture`: the rest of a sentence that starts with its name. */
  understood?: string;
}

export interface ReadingOptions {
  /** What it lies over, at the mask's size. */
  photo?: Raster;
  invert?: boolean;
  /** Marking most of the picture is usual for this mask, and so no sign that it is meant the other way round. */
  mayCoverMost?: boolean;
}

/** A reading by the plain rule may come with the opposite one, which is more likely meant. */
type Readings = Reading & { opposite?: Reading };

const SIMILAR = 0.08;
const MIN_BLACK_SHARE = 0.1;
const MIN_BACKGROUND_SHARE = 0.4;
/** Paint of one colour that covers more than this is a sheet with holes erased in it. */
const MAX_PAINTED_SHARE = 0.9;

const UNDERSTOOD: Record<Marks['kind'], string | undefined> = {
  plain: undefined,
  levels: 'has marks of several strengths, and all of them count.',
  soft: 'has soft marks, which count from half their strength. Grow the mask to take in more.',
};

/** Reads any picture as a mask, by what kind of picture it is. */
export function interpretMask(raster: Raster, { photo, invert, mayCoverMost }: ReadingOptions = {}): Reading {
  // Most masks are plain black and white, and looking for other kinds of mark takes a tenth of a short heal.
  if (isPlainMask(raster)) return { mask: invert ? invertMask(raster as Mask) : (copyRaster(raster) as Mask) };
  const { opposite, ...reading }: Readings =
    hasAlpha(raster) && isCutOut(raster)
      ? readCutOut(raster)
      : photo && isCopyOf(raster, photo)
        ? readCopy(raster, photo)
        : readOnBackground(raster);
  // Who asks to invert has seen that the plain rule is wrong. Inverting the opposite reading would undo that.
  if (!opposite || (mayCoverMost && !invert)) return invert ? { ...reading, mask: invertMask(reading.mask) } : reading;
  return invert ? { mask: opposite.mask } : opposite;
}

function readCutOut(raster: Raster): Readings {
  const { samples, channels } = raster;
  const alphas = new Float32Array(raster.width * raster.height);
  for (let i = 0; i < alphas.length; i++) alphas[i] = samples[(i + 1) * channels - 1] / whiteOf(raster);
  const pixels = subsample(raster);
  // A veil over the whole sheet is no mark.
  const veil = pixels.reduce((least, pixel) => Math.min(least, alphas[pixel]), 1);
  const hasVeil = veil > 0 && veil <= alphas[strongestPixel(alphas)] / 2;
  const { mask, kind } = findMarks(hasVeil ? alphas.map((alpha) => Math.max(0, alpha - veil)) : alphas, raster);
  const plain = maskFromPicture(raster);
  const colours = pixels.filter((pixel) => plain.samples[pixel]).map((pixel) => colourAt(raster, pixel));
  const paint = commonest(colours) ?? BLACK;
  const isOneColour = shareOf(colours, (colour) => difference(colour, paint) === 0) > MAX_PAINTED_SHARE;
  const share = countMarked(plain, wholeOf(raster)) / alphas.length;
  const erased = share > (isOneColour ? MAX_PAINTED_SHARE : 0.5) && erasedPixels(raster);
  if (!erased) return { mask, understood: UNDERSTOOD[kind] };
  return {
    mask: plain,
    opposite: { mask: erased, understood: 'is mostly opaque, so its erased parts are the marks.' },
  };
}

function readCopy(raster: Raster, photo: Raster): Reading {
  const changed = changedPixels(raster, photo);
  if (changed) return { mask: changed, understood: 'is a copy of the photo, so it marks where the two differ.' };
  const erased = erasedPixels(raster);
  if (erased) return { mask: erased, understood: 'is the photo itself, so its erased parts are the marks.' };
  const paint = vividPaint(raster);
  if (paint)
    return { mask: paint, understood: 'is the photo itself, so its flat, vivid colour is taken for the marks.' };
  return {
    mask: maskFromPicture(raster),
    understood: 'is the photo itself, with no paint. Its light parts are the marks.',
  };
}

function readOnBackground(raster: Raster): Readings {
  const colours = subsample(raster).map((pixel) => colourAt(raster, pixel));
  const blackShare = shareOf(colours, (colour) => brightness(colour) === 0);
  const background = (blackShare < MIN_BLACK_SHARE && commonest(colours)) || BLACK;
  const strengths = differences(raster, background);
  const strongest = strongestPixel(strengths);
  if (strengths[strongest] === 0) return { mask: maskFromPicture(raster) };
  const ink = colourAt(raster, strongest);
  const isNear = (colour: Colour) => [background, ink].some((flat) => difference(colour, flat) < SIMILAR);
  if (shareOf(colours, isNear) < MIN_BACKGROUND_SHARE) {
    return { mask: maskFromPicture(raster), understood: 'has no plain background, so its light parts are the marks.' };
  }

  const isPaper = brightness(background) > 0.75 && chroma(background) < 0.2;
  const isInkDark = brightness(ink) < brightness(background) / 2;
  const isInkBlack = brightness(ink) < 0.25 && chroma(ink) < 0.12;
  // White marks the hole, however much of it there is. So does a colour on black.
  if (isInkDark && (isInkBlack || !isPaper)) return { mask: maskFromPicture(raster) };
  const { mask, kind } = findMarks(strengths, raster);
  if (brightness(background) < brightness(ink) / 2) return { mask, understood: UNDERSTOOD[kind] };
  const onPaper = { mask, understood: 'has a light background, so all that differs from it is marked.' };
  return isInkDark ? { mask: maskFromPicture(raster), opposite: onPaper } : onPaper;
}
