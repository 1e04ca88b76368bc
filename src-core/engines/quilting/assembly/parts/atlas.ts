// The images of `Atlas` in ../../atlas.ts. A position is one of their pixels, as y * stride + x.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { PIXEL_BYTES } from '../../layout';

export let sharp: Ptr<u32> = 0;
export let blurred: Ptr<u32> = 0;
export let usable: Ptr<u8> = 0;
export let stride: i32 = 0;

export function setAtlas(sharpImage: Ptr<u32>, blurredImage: Ptr<u32>, usableMask: Ptr<u8>, width: i32): void {
  sharp = sharpImage;
  blurred = blurredImage;
  usable = usableMask;
  stride = width;
}

/** The address of the features at a position of `sharp` or `blurred`. */
export function pixelAddress(image: Ptr<u32>, position: i32): Ptr<u32> {
  return image + PIXEL_BYTES * position;
}
