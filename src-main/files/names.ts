import { join, parse } from 'node:path';

const COLOUR_ENDING =
  /^(.+?)[-_ .]+(?:colou?r|col|albedo|alb|base.?colou?r|diffuse|diff|dif|bc)(?:[-_ .]?map)?([-_ .]\d+k)?$/i;

/** A file's name without its folder and extension. */
export function stemOf(path: string): string {
  return parse(path).name;
}

/** The user's text as a name that Windows, macOS and Linux all accept. Any script is kept. */
export function safeFileName(text: string, fallback = 'Untitled'): string {
  const cleaned = text.normalize('NFC').replace(/[\p{Cc}\p{Cs}<>:"/\\|?*]/gu, '_');
  // 50 characters stay within 255 bytes, with room for an ending.
  const name = [...cleaned]
    .slice(0, 50)
    .join('')
    .replace(/^[. ]+|[. ]+$/g, '');
  // Windows reserves the names of devices, with any extension.
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name) ? `_${name}` : name || fallback;
}

/** `out/wall.png` and `normal` give `out/wall_normal.png`, which is read back as a map of the same material. */
export function mapFileName(path: string, role: string): string {
  const { dir, name, ext } = parse(path);
  const material = name.replace(COLOUR_ENDING, '$1$2');
  return join(dir, `${material}_${role.replace('-', '_')}${ext}`);
}
