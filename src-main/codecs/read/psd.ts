import { getCompositeImageData, initializeCanvas, readPsd, type Psd } from 'ag-psd';
import { whiteOf, type Channels, type BitDepth } from '#core/image/raster';
import { asBuffer, checkedSlice } from '../bytes';
import { linearProfile } from '../colour/build';
import { modelOf, profileChannels } from '../colour/icc';
import { replaceNonFinite } from './floats';
import { toRaster, type DecodedPixels } from './pixels';
import { checkHeaderSize, unsupported, type Reader } from './reader';

const Mode = { BITMAP: 0, GREY: 1, INDEXED: 2, RGB: 3, CMYK: 4 };

// ag-psd asks a canvas for its 8-bit arrays, and there is none here.
initializeCanvas(
  () => {
    throw new Error('A canvas is not needed to read a composite.');
  },
  (width, height) => ({ width, height, data: new Uint8ClampedArray(4 * width * height) }) as ImageData,
);

/** The composite that the saving program drew from the layers, in PSD or PSB. */
export const read: Reader = (source) => {
  const { bytes } = source;
  const size = checkHeaderSize({ width: bytes.readUInt32BE(18), height: bytes.readUInt32BE(14) }, source);
  const mode = bytes.readUInt16BE(24);
  if (!Object.values(Mode).includes(mode)) {
    throw unsupported(source, 'a PSD in Lab, duotone or multichannel mode', 'Change its mode to RGB.');
  }
  const psd = readPsd(bytes, {
    useRawData: true,
    skipLayerImageData: true,
    skipThumbnail: true,
    skipLinkedFilesData: true,
  });
  if (psd.imageResources?.versionInfo?.hasRealMergedData === false) {
    throw unsupported(source, 'a PSD without a composite picture', 'Save it with Maximize Compatibility on.');
  }
  checkComplete(psd);
  const pixels = { ...size, channels: 4, samples: getCompositeImageData(psd)!.data };
  const depth = Math.max(8, psd.bitsPerChannel ?? 8) as BitDepth;
  const colours = mode === Mode.BITMAP || mode === Mode.GREY ? 1 : 3;
  const channels = (colours + Number(hasTransparency(pixels, depth))) as Channels;
  if (mode === Mode.CMYK) source.notify('was converted from CMYK to sRGB, taking its inks for SWOP.');
  source.leaveUnread("Photoshop's layers");
  const raster = toRaster(pixels, { channels, depth, profile: profileOf(psd, colours) });
  if (depth === 32) replaceNonFinite(raster, source);
  return raster;
};

/** Throws if the composite is cut short, where ag-psd would fill the rest with black. */
function checkComplete({
  rawCompositeData,
  rawCompositeDataInfo,
  width,
  height,
  channels = 1,
  bitsPerChannel = 8,
}: Psd) {
  const data = asBuffer(rawCompositeData!);
  const rows = channels * height;
  let length = rows * Math.ceil((width * bitsPerChannel) / 8);
  // Run-length coded data starts with the byte count of each row.
  if (data.readUInt16BE(0) !== 0) {
    const countBytes = rawCompositeDataInfo?.large ? 4 : 2;
    length = rows * countBytes;
    for (let row = 0; row < rows; row++) length += data.readUIntBE(2 + row * countBytes, countBytes);
  }
  checkedSlice(data, 2, length);
}

function hasTransparency({ samples }: DecodedPixels, depth: BitDepth): boolean {
  const opaque = whiteOf({ channels: 4, depth });
  for (let i = 3; i < samples.length; i += 4) if (samples[i] < opaque) return true;
  return false;
}

function profileOf({ imageResources, bitsPerChannel }: Psd, colours: number): Uint8Array | undefined {
  const embedded = imageResources?.iccProfile;
  const profile = embedded && profileChannels(embedded) === colours ? embedded : undefined;
  if (bitsPerChannel !== 32) return profile;
  // A 32-bit document is linear whatever curve its profile has.
  const model = profile && modelOf(profile);
  return colours === 3 ? linearProfile(typeof model === 'object' ? model.matrix : undefined) : undefined;
}
