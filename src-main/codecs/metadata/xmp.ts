// XMP is RDF in XML. A property may be an element or an attribute, under any prefix, so it takes a real parser.
import { createHash } from 'node:crypto';
import type { Change } from './exif';
import type { Resolution } from './metadata';
import { parseXml, serialiseXml, xmlNode, type XmlNode } from './xml';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const NOTE = 'http://ns.adobe.com/xmp/note/';
const MAX_PACKETS = 8;

// These match a property's namespace and name, joined.
/** Coordinates under any maker's names, and the names of places. The creator's own address is not among them. */
const LOCATION = [
  /[a-z/#:](Lat|Lon|Lng)$|[/#:](lat|lon|lng)$/,
  /latitude|longt?itude|altitude|[/#:](gps|geotag|geolocation|location|sublocation)[^/#:]*$/i,
  /[/#:](city|state|province(state)?|country(code|name)?)$/i,
  /wgs84_pos#|georss|\/dc\/elements\/1\.1\/coverage$/,
];
/** Copies of the old picture, descriptions of the pictures that were stored after it, and the old way of storing it. */
const OUTDATED = [
  /\/xap\/1\.0\/(Thumbnails|PageInfo|g\/img\/.*)$/,
  /ns\.google\.com\/photos\/(1\.0\/(image|depthmap|audio|focus|container)|dd)\//,
  /\/photos\/1\.0\/camera\/(MotionPhoto|MicroVideo|hdrp|HdrPlus|shot_log|Relit)/,
  /hdr-gain-map|HDRGainMap|pixeldatainfo|HasExtendedXMP$|NativeDigest$|LegacyIPTCDigest$|\/terms\/provenance$/,
  /\/tiff\/1\.0\/(BitsPerSample|Compression|PhotometricInterpretation|SamplesPerPixel|PlanarConfiguration|YCbCr\w+)$/,
  /\/photoshop\/1\.0\/ColorMode$|\/dc\/elements\/1\.1\/format$/,
];
const PANORAMA_AND_REGIONS = /\/photos\/1\.0\/panorama\/|\/regions\/Regions$|\/1\.2\/RegionInfo$|ImageRegion$/;
/** A picture in base 64, under whatever name: JPEG, PNG, GIF or WebP. */
const EMBEDDED_PICTURE = /^\s*(data:image\/|\/9j\/|iVBORw0KGgo|R0lGOD|UklGR)/;

/** The packets as one, made true to the new picture. Throws if one is not well formed. */
export function updateXmp(packets: string[], change: Change & { resolution?: Resolution }, keepLocation: boolean) {
  if (packets.length > MAX_PACKETS) throw new Error('not XMP');
  const descriptions = [...new Set(packets)].flatMap(descriptionsOf);
  const renewed = renewedValues(change);
  let hasLocation = false;
  const update = (property: XmlNode): boolean => {
    const name = nameOf(property);
    const isLocation = LOCATION.some((pattern) => pattern.test(name));
    hasLocation ||= isLocation && (propertiesOf(property).length > 0 || property.text.trim() !== '');
    const isOutdated =
      OUTDATED.some((pattern) => pattern.test(name)) ||
      (change.reshaped && PANORAMA_AND_REGIONS.test(name)) ||
      (change.converted && name.endsWith('/photoshop/1.0/ICCProfile')) ||
      EMBEDDED_PICTURE.test(property.text);
    if (isOutdated || (isLocation && !keepLocation)) return false;
    property.text = String(renewed.get(name.replace('http://ns.adobe.com/', '')) ?? property.text);
    property.attributes = property.attributes.filter(update);
    property.children = property.children.filter(update);
    turnRegion(property, change.orientation);
    return true;
  };
  const kept = descriptions.filter(update).filter((description) => ownProperties(description).length > 0);
  const xmp = kept.length > 0 ? asPacket(kept) : undefined;
  // Packets that are each within the limits may pass them together, and the result has to be readable in its turn.
  if (xmp) descriptionsOf(xmp);
  return { xmp, hasLocation };
}

/** Moves the largest properties to an extension until the rest fits in `limit` bytes, as JPEG needs. */
export function splitXmp(xmp: string, limit: number): { standard: string; extension: Buffer; digest: string } {
  const properties = descriptionsOf(xmp)
    .flatMap(ownProperties)
    .map((property) => ({ property, bytes: Buffer.byteLength(serialiseXml(property)) }))
    .sort((a, b) => a.bytes - b.bytes);
  const [kept, moved] = [0, 1].map(() => xmlNode(RDF, 'rdf:Description', { attributes: [xmlNode(RDF, 'rdf:about')] }));
  // The rest is for the packet's wrapping and the digest.
  let room = limit - 1024;
  for (const { property, bytes } of properties) ((room -= bytes) >= 0 ? kept : moved).children.push(property);
  const extension = Buffer.from(wrapped([moved]));
  const digest = createHash('md5').update(extension).digest('hex').toUpperCase();
  kept.children.push(xmlNode(NOTE, 'xmpNote:HasExtendedXMP', { text: digest }));
  return { standard: asPacket([kept]), extension, digest };
}

function renewedValues({ size, resolution, converted }: Change & { resolution?: Resolution }) {
  const values: Record<string, string | number | undefined> = {
    'tiff/1.0/Orientation': 1,
    'tiff/1.0/ImageWidth': size.width,
    'tiff/1.0/ImageLength': size.height,
    'tiff/1.0/XResolution': resolution && `${Math.round(1000 * resolution.x)}/1000`,
    'tiff/1.0/YResolution': resolution && `${Math.round(1000 * resolution.y)}/1000`,
    'tiff/1.0/ResolutionUnit': resolution && 2,
    'exif/1.0/PixelXDimension': size.width,
    'exif/1.0/PixelYDimension': size.height,
    'exif/1.0/ColorSpace': converted ? 1 : undefined,
  };
  return new Map(Object.entries(values));
}

/** A region, such as a face, is given in fractions of the picture as it was stored, before it was turned upright. */
function turnRegion(region: XmlNode, orientation: number): void {
  if (orientation === 1) return;
  const find = (ending: string) => propertiesOf(region).find((property) => nameOf(property).endsWith(ending));
  const swap = (a: XmlNode | undefined, b: XmlNode | undefined) => {
    if (a && b && orientation >= 5) [a.text, b.text] = [b.text, a.text];
  };
  const [x, y] = [find('/Area#x'), find('/Area#y')];
  swap(x, y);
  swap(find('/Area#w'), find('/Area#h'));
  if (region.name === 'AppliedToDimensions') swap(find('/Dimensions#w'), find('/Dimensions#h'));
  const mirrored = (text: string) => String(Number((1 - Number(text)).toFixed(6)));
  if (x && [2, 3, 6, 7].includes(orientation)) x.text = mirrored(x.text);
  if (y && [3, 4, 7, 8].includes(orientation)) y.text = mirrored(y.text);
}

/** The children of `rdf:RDF`, which is the outermost element or lies just inside it. */
function descriptionsOf(packet: string): XmlNode[] {
  const outermost = parseXml(packet.slice(packet.indexOf('<'), packet.lastIndexOf('>') + 1));
  const root = [outermost, ...outermost.children].find((element) => nameOf(element) === `${RDF}RDF`);
  if (!root) throw new Error('not XMP');
  return root.children;
}

const nameOf = ({ namespace, name }: XmlNode) => `${namespace || ':'}${name}`;
const propertiesOf = ({ attributes, children }: XmlNode) => [...attributes, ...children];

/** Without RDF's own, such as `rdf:about`. */
function ownProperties(description: XmlNode): XmlNode[] {
  return propertiesOf(description).filter(({ namespace }) => namespace && namespace !== RDF);
}

function wrapped(children: XmlNode[]): string {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/">${serialiseXml(xmlNode(RDF, 'rdf:RDF', { children }))}</x:xmpmeta>`;
}

function asPacket(descriptions: XmlNode[]): string {
  return `<?xpacket begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"?>${wrapped(descriptions)}<?xpacket end="w"?>`;
}
