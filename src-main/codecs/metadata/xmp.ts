// XMP is RDF in XML. A property may be an element or an attribute, under any prefix, so it takes a real parser.
import { createHash } from 'node:crypto';
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import type { Change } from './exif';
import { MAX_BLOCK_BYTES, type Resolution } from './metadata';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const NOTE = 'http://ns.adobe.com/xmp/note/';
const XMLNS = 'http://www.w3.org/2000/xmlns/';
const MAX_TAGS = 50_000;
const MAX_NAME_LENGTH = 512;
const MAX_DEPTH = 64;

type Property = Element | Attr;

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
  const [root, ...others] = [...new Set(packets)].map(parse);
  for (const other of others) for (const description of elementsOf(other)) root.appendChild(description);
  const renewed = renewedValues(change);
  let hasLocation = false;
  const visit = (parent: Element, depth: number) => {
    if (depth > MAX_DEPTH) throw new Error('too deep');
    for (const property of propertiesOf(parent)) {
      const name = nameOf(property);
      if (name.length > MAX_NAME_LENGTH) throw new Error('not XMP');
      const isLocation = LOCATION.some((pattern) => pattern.test(name));
      const isLeaf = !isElement(property) || elementsOf(property).length === 0;
      const isOutdated =
        OUTDATED.some((pattern) => pattern.test(name)) ||
        (change.reshaped && PANORAMA_AND_REGIONS.test(name)) ||
        (change.converted && name.endsWith('/photoshop/1.0/ICCProfile')) ||
        (isLeaf && EMBEDDED_PICTURE.test(valueOf(property)));
      hasLocation ||= isLocation && !(isLeaf && !valueOf(property).trim());
      const value = renewed.get(name.replace('http://ns.adobe.com/', ''));
      if (isOutdated || (isLocation && !keepLocation)) remove(parent, property);
      else if (value !== undefined) setValue(property, value);
      else if (isElement(property)) visit(property, depth + 1);
    }
    turnRegion(parent, change.orientation);
  };
  visit(root, 0);
  dropUnusedNamespaces(root);
  const hasContent = elementsOf(root).some((description) => ownProperties(description).length > 0);
  return { xmp: hasContent ? asPacket(root) : undefined, hasLocation };
}

/** Moves the largest properties to an extension until the rest fits in `limit` bytes, as JPEG needs. */
export function splitXmp(xmp: string, limit: number): { standard: string; extension: Buffer; digest: string } {
  const root = parse(xmp);
  const document = root.ownerDocument;
  const describe = (parent: Element) => {
    const description = parent.appendChild(document.createElementNS(RDF, 'rdf:Description'));
    description.setAttributeNS(RDF, 'rdf:about', '');
    return description;
  };
  const [kept, moved] = [0, 1].map(() => describe(document.createElementNS(RDF, 'rdf:RDF')));
  const properties = elementsOf(root)
    .flatMap(ownProperties)
    .map((property) => {
      if (isElement(property)) return property;
      const element = document.createElementNS(property.namespaceURI, property.name);
      element.textContent = property.value;
      return element;
    })
    .map((element) => ({ element, bytes: Buffer.byteLength(serialise(element)) }))
    .sort((a, b) => a.bytes - b.bytes);
  // The rest is for the packet's wrapping and the digest.
  let room = limit - 1024;
  for (const { element, bytes } of properties) ((room -= bytes) >= 0 ? kept : moved).appendChild(element);
  const extension = Buffer.from(wrapped(moved.parentNode as Element));
  const digest = createHash('md5').update(extension).digest('hex').toUpperCase();
  kept.appendChild(document.createElementNS(NOTE, 'xmpNote:HasExtendedXMP')).textContent = digest;
  return { standard: asPacket(kept.parentNode as Element), extension, digest };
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
function turnRegion(element: Element, orientation: number): void {
  if (orientation === 1) return;
  const properties = propertiesOf(element);
  const find = (ending: string) => properties.find((property) => nameOf(property).endsWith(ending));
  const swap = (a: Property | undefined, b: Property | undefined) => {
    if (!a || !b || orientation < 5) return;
    const first = valueOf(a);
    setValue(a, valueOf(b));
    setValue(b, first);
  };
  const [x, y] = [find('/Area#x'), find('/Area#y')];
  swap(x, y);
  swap(find('/Area#w'), find('/Area#h'));
  if (nameOf(element).endsWith('/AppliedToDimensions')) swap(find('/Dimensions#w'), find('/Dimensions#h'));
  if (x && [2, 3, 6, 7].includes(orientation)) setValue(x, +(1 - Number(valueOf(x))).toFixed(6));
  if (y && [3, 4, 7, 8].includes(orientation)) setValue(y, +(1 - Number(valueOf(y))).toFixed(6));
}

/** Some programs take the mere namespace of a gain map or a motion photo to mean that the file has one. */
function dropUnusedNamespaces(root: Element): void {
  const elements = [root, ...Array.from(root.getElementsByTagName('*'))];
  const used = new Set(elements.flatMap(propertiesOf).map(({ namespaceURI }) => namespaceURI)).add(RDF);
  for (const element of elements) {
    for (const attribute of Array.from(element.attributes)) {
      if (attribute.namespaceURI === XMLNS && !used.has(attribute.value)) element.removeAttributeNode(attribute);
    }
  }
}

/** The `rdf:RDF` element. */
function parse(packet: string): Element {
  const isTooLarge = packet.length > MAX_BLOCK_BYTES || packet.split(/[<=]/, MAX_TAGS + 1).length > MAX_TAGS;
  if (isTooLarge || /<!(DOCTYPE|ENTITY)/.test(packet)) throw new Error('not XMP');
  const fail = (message: string) => {
    throw new Error(message);
  };
  const parser = new DOMParser({ errorHandler: { warning: fail, error: fail, fatalError: fail } });
  const text = packet.slice(packet.indexOf('<'), packet.lastIndexOf('>') + 1);
  const root = parser.parseFromString(text, 'text/xml').getElementsByTagNameNS(RDF, 'RDF').item(0);
  return root ?? fail('not XMP');
}

const isElement = (node: Node): node is Element => node.nodeType === 1;
const elementsOf = (parent: Element) => Array.from(parent.childNodes).filter(isElement);
const nameOf = ({ namespaceURI, localName }: Property) => `${namespaceURI ?? ':'}${localName}`;
const valueOf = (property: Property) => (isElement(property) ? (property.textContent ?? '') : property.value);
const serialise = (element: Element) => new XMLSerializer().serializeToString(element);
const wrapped = (root: Element) => `<x:xmpmeta xmlns:x="adobe:ns:meta/">${serialise(root)}</x:xmpmeta>`;
const asPacket = (root: Element) =>
  `<?xpacket begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"?>${wrapped(root)}<?xpacket end="w"?>`;

function propertiesOf(parent: Element): Property[] {
  return [...Array.from(parent.attributes).filter(({ namespaceURI }) => namespaceURI !== XMLNS), ...elementsOf(parent)];
}

/** Without RDF's own, such as `rdf:about`. */
function ownProperties(description: Element): Property[] {
  return propertiesOf(description).filter(({ namespaceURI }) => namespaceURI && namespaceURI !== RDF);
}

function setValue(property: Property, value: string | number): void {
  if (isElement(property)) property.textContent = String(value);
  else property.value = String(value);
}

function remove(parent: Element, property: Property): void {
  if (isElement(property)) parent.removeChild(property);
  else parent.removeAttributeNode(property);
}
