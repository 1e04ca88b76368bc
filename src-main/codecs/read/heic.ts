import { createRequire } from 'node:module';
import type createLibrary from 'libheif-js/libheif-wasm/libheif';
import { createRaster, type Raster } from '#core/image/raster';
import { profileFromNclx } from './nclx';
import { replicateBits, unpremultiply } from './pixels';
import { checkHeaderSize, noteOtherPictures, type Reader } from './reader';

/** libheif's numbers for RGB, and for interleaved samples by depth and channels. */
const RGB = 1;
const LAYOUTS = { 8: { 3: 10, 4: 11 }, 16: { 3: 14, 4: 15 } };
const INTERLEAVED_PLANE = 10;

/** libheif turns, mirrors and crops as the file says, so the orientation in its Exif must not be applied again. */
export const read: Reader = (source) => {
  const heif = new Heif();
  const handle = heif.open(source.bytes);
  const { library } = heif;
  const width = library._heif_image_handle_get_width(handle);
  checkHeaderSize({ width, height: library._heif_image_handle_get_height(handle) }, source);
  noteOtherPictures(heif.pictures, source);
  const raster = heif.decode(handle);
  if (raster.channels === 4 && library._heif_image_handle_is_premultiplied_alpha(handle)) unpremultiply(raster);
  const profile = heif.profile(handle) ?? profileFromNclx(source);
  return { ...raster, ...(profile && { profile }) };
};

/**
 * libheif's C interface: the package's own wrapper gives neither profiles nor more than 8 bits.
 * WebAssembly memory never shrinks, so each file gets an instance that is dropped whole, and nothing is freed.
 */
class Heif {
  readonly library = (
    createRequire(import.meta.url)('libheif-js/libheif-wasm/libheif-bundle.js') as typeof createLibrary
  )();
  // The addresses of a `heif_error` and of a pointer, for the C functions to write to.
  private readonly error = this.library._malloc(12);
  private readonly result = this.library._malloc(4);

  /** How many the file has, without thumbnails and depth maps. */
  pictures = 1;

  /** The handle of the primary image. */
  open(bytes: Uint8Array): number {
    const { library } = this;
    const context = library._heif_context_alloc();
    const file = library._malloc(bytes.length);
    library.HEAPU8.set(bytes, file);
    this.call((error) => library._heif_context_read_from_memory_without_copy(error, context, file, bytes.length, 0));
    this.pictures = library._heif_context_get_number_of_top_level_images(context);
    return this.call((error, result) => library._heif_context_get_primary_image_handle(error, context, result));
  }

  decode(handle: number): Raster {
    const { library } = this;
    const bits = library._heif_image_handle_get_luma_bits_per_pixel(handle);
    const depth = bits > 8 ? 16 : 8;
    const channels = library._heif_image_handle_has_alpha_channel(handle) ? 4 : 3;
    const layout = LAYOUTS[depth][channels];
    const image = this.call((error, result) => library._heif_decode_image(error, handle, result, RGB, layout, 0));
    const width = library._heif_image_get_width(image, INTERLEAVED_PLANE);
    const height = library._heif_image_get_height(image, INTERLEAVED_PLANE);
    const firstRow = library._heif_image_get_plane_readonly(image, INTERLEAVED_PLANE, this.result) >>> 0;
    const stride = this.uint32At(this.result);
    const raster = createRaster({ width, height }, { channels, depth });
    const bytes = new Uint8Array(raster.samples.buffer);
    const rowBytes = (width * channels * depth) / 8;
    for (let y = 0, at = firstRow; y < height; y++, at += stride) {
      bytes.set(library.HEAPU8.subarray(at, at + rowBytes), y * rowBytes);
    }
    if (depth === 16) {
      for (let i = 0; i < raster.samples.length; i++) raster.samples[i] <<= 16 - bits;
      replicateBits(raster, bits);
    }
    return raster;
  }

  profile(handle: number): Uint8Array | undefined {
    const { library } = this;
    const length = library._heif_image_handle_get_raw_color_profile_size(handle);
    if (length === 0) return undefined;
    const at = library._malloc(length) >>> 0;
    this.call((error) => library._heif_image_handle_get_raw_color_profile(error, handle, at));
    return library.HEAPU8.slice(at, at + length);
  }

  /** Functions return a `heif_error` (code, subcode, message) through their first argument. */
  private call(run: (error: number, result: number) => void): number {
    run(this.error, this.result);
    if (this.uint32At(this.error) === 0) return this.uint32At(this.result);
    const message = this.library.HEAPU8.subarray(this.uint32At(this.error + 8));
    throw new Error(new TextDecoder().decode(message.subarray(0, message.indexOf(0))));
  }

  private uint32At(address: number): number {
    return new DataView(this.library.HEAPU8.buffer).getUint32(address, true);
  }
}
