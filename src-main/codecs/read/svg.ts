import { loadSharp } from '../sharp';
import { unsupported, type Reader } from './reader';
import { read as readWithSharp } from './with-sharp';

/** Matches the `href` of every link except those to a plain `#id` or to embedded `data:`. */
const EXTERNAL_LINK = /href(?=\s*=\s*["'])(?!\s*=\s*(["'])\s*(?:#[^"'/\\&]*\1|data:[\w/+;=\s-]*,))/g;

/** Character codes and parameters in an entity could spell out a link that the pattern above does not see. */
const CODED_ENTITY = /<!ENTITY\s+(?:%|[^\s"']+\s*(?:"[^"]*&#|'[^']*&#))/;

/** Goes before the text, as libvips looks for the root element only in the first kilobyte. */
const ROOT_HINT = '<!-- <svg> -->';

/** Links are cut before drawing: the renderer in sharp's wasm build would follow them to any file on the disk. */
export const read: Reader = (source) => {
  const text = decodeText(source.bytes).replace(/^\s*<\?xml\s[^>]*>/, '');
  if (CODED_ENTITY.test(text)) throw unsupported(source, 'an SVG with coded entities', 'Save it as plain SVG.');
  const cut = text.replace(EXTERNAL_LINK, 'cut-link');
  if (/<(\w+:)?(image|use|feImage)\s[^<>]*cut-link/.test(cut)) {
    source.notify('links to other files, which were not loaded. Embed them to see them.');
  }
  if (/<(\w+:)?text[\s>]/.test(text) && 'emscripten' in loadSharp().versions) {
    source.notify('has text, which cannot be drawn here. Convert it to outlines.');
  }
  return readWithSharp({ ...source, bytes: Buffer.from(ROOT_HINT + cut) });
};

function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  const isLatin = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.test(bytes.toString('latin1', 0, 100));
  return new TextDecoder(isLatin ? 'latin1' : 'utf-8').decode(bytes);
}
