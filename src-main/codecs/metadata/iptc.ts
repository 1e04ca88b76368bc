// IPTC's datasets, and the image resources of Photoshop, in which most files wrap them.
import { asBuffer, checkedSlice, concatenate, latin1, uint32sBE } from '../bytes';
import { attempt, MAX_BLOCK_BYTES, offerResolution, type FoundMetadata } from './metadata';

const Resource = { RESOLUTION: 1005, IPTC: 1028, EXIF: 1058, XMP: 1060, FIRST_PATH: 2000, LAST_PATH: 2997 };
const DATASET_MARKER = 0x1c;

/** In record 2: the content's place and its code, the city, the place in it, the state, the country and its code. */
const LOCATION_DATASETS = [26, 27, 90, 92, 95, 100, 101];
/** In record 2: the rasterised caption, the picture's orientation, and a preview with its format. */
const OUTDATED_DATASETS = [125, 131, 200, 201, 202];

/** Gives the Exif data, if there is any among them. */
export function readResources(bytes: Buffer, found: FoundMetadata): Buffer | undefined {
  return attempt(found, 'Photoshop data', () => {
    let exif: Buffer | undefined;
    for (let at = 0; at + 12 <= bytes.length && bytes[at] !== 0;) {
      const id = bytes.toString('latin1', at, at + 4) === '8BIM' ? bytes.readUInt16BE(at + 4) : 0;
      // The name has its length in front. Like the data, it is padded to an even size.
      at += 6 + ((bytes[at + 6] + 2) & ~1);
      const data = checkedSlice(bytes, at + 4, bytes.readUInt32BE(at));
      at += 4 + data.length + (data.length % 2);
      if (id === Resource.IPTC) found.iptc = data;
      if (id === Resource.EXIF) exif = data;
      if (id === Resource.XMP) found.xmpPackets.push(data.toString());
      if (id === Resource.RESOLUTION)
        offerResolution(found, data.readUInt32BE(0) / 65536, data.readUInt32BE(8) / 65536);
      if (id >= Resource.FIRST_PATH && id <= Resource.LAST_PATH) found.unkept.add("Photoshop's paths");
    }
    return exif;
  });
}

export function iptcAsResource(iptc: Uint8Array): Uint8Array {
  const head = uint32sBE(Resource.IPTC << 16, iptc.length);
  return concatenate([latin1('8BIM'), head, iptc, new Uint8Array(iptc.length % 2)]);
}

/** The datasets that still hold, byte for byte, and so in their own character set. Throws if they are damaged. */
export function updateIptc(iptc: Uint8Array, keepLocation: boolean): { iptc?: Uint8Array; hasLocation: boolean } {
  const bytes = asBuffer(iptc);
  if (bytes.length > MAX_BLOCK_BYTES) throw new Error('too large');
  const kept: Buffer[] = [];
  let hasLocation = false;
  let hasContent = false;
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const [marker, record, number] = checkedSlice(bytes, at, 5);
    if (marker !== DATASET_MARKER) throw new Error('not a dataset');
    // With its top bit set, the length is that of a longer length.
    const short = bytes.readUInt16BE(at + 3);
    const length = short < 0x8000 ? short : short - 0x8000 + bytes.readUIntBE(at + 5, short - 0x8000);
    const dataset = checkedSlice(bytes, at, 5 + length);
    at += dataset.length;
    const isLocation = record === 2 && LOCATION_DATASETS.includes(number);
    hasLocation ||= isLocation && length > 0;
    if (record > 2 || (record === 2 && OUTDATED_DATASETS.includes(number)) || (isLocation && !keepLocation)) continue;
    kept.push(dataset);
    // Dataset 0 is the record's version.
    hasContent ||= record === 2 && number > 0;
  }
  return { iptc: hasContent ? concatenate(kept) : undefined, hasLocation };
}
