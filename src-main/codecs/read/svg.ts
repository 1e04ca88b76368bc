import { loadSharp } from '../sharp';
import type { Reader } from './reader';
import { read as readWithSharp } from './with-sharp';

/** A drawing given as bytes has no address, and the renderer then follows no link except to embedded `data:`. */
export const read: Reader = (source) => {
  const text = decodeText(source.bytes).trimStart();
  if (/<(\w+:)?(image|use|feImage)\s[^<>]*href\s*=\s*["'](?!#|data:)/.test(text)) {
    source.notify('links to other files, which were not loaded. Embed them to see them.');
  }
  if (/<(\w+:)?text[\s>]/.test(text) && 'emscripten' in loadSharp().versions) {
    source.notify('has text, which cannot be drawn here. Convert it to outlines.');
  }
  return readWithSharp({ ...source, bytes: Buffer.from(text.replace(/^<\?xml[^>]*>/, '')) });
};

function decodeText(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  const isLatin = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.test(bytes.toString('latin1', 0, 100));
  return new TextDecoder(isLatin ? 'latin1' : 'utf-8').decode(bytes);
}
