import type { Raster } from '#core/image/raster';
import { InputError, messageOf } from '#core/runtime/errors';
import { asBuffer, ENDS_EARLY } from './bytes';
import { modelOf } from './colour/icc';
import { withPalette } from './read/colour-table';
import { identify } from './read/identify';

/**
 * Reads a picture by its content, upright, in the file's own depth, channels and profile, into shared memory.
 * `name` is only for messages. `format` is the usual extension of what the file really is.
 * `unread` lists what else the file holds in the way of pixels, such as further pages.
 */
export async function decodePicture(
  bytes: Uint8Array,
  name: string,
  { isStored }: { isStored?: boolean } = {},
): Promise<{ raster: Raster; format: string; notices: string[]; unread: string[] }> {
  const file = asBuffer(bytes);
  const { title, extension, load } = identify(file, name);
  const read = await load();
  const notices: string[] = [];
  const unread: string[] = [];
  try {
    const notify = (notice: string) => notices.push(`${name} ${notice}`);
    const raster = await read({ bytes: file, name, isStored, notify, leaveUnread: (part) => unread.push(part) });
    if (raster.profile && modelOf(raster.profile) === 'unreadable') {
      notices.push(`${name} has a colour profile that cannot be read. Its colours are taken as sRGB.`);
    }
    return { raster: withPalette(raster, file, extension), format: extension, notices, unread };
  } catch (cause) {
    throw cause instanceof InputError ? cause : new InputError(describeFailure(cause, name, title), { cause });
  }
}

function describeFailure(error: unknown, name: string, title: string): string {
  const message = messageOf(error);
  if (/allocation failed|out of memory|could not allocate/i.test(message)) {
    return `There is not enough memory to open ${name}. Close other programs, or make the picture smaller.`;
  }
  const endsEarly = /premature end|unexpected end|truncated|outside (the|buffer) bounds|"offset" is out of range/i;
  const firstLine = message.replace(/^Input buffer (has corrupt header:\s*)?/, '').split('\n')[0];
  // A TypeError comes from a decoder's internals, and its message would mean nothing to the user.
  const detail = error instanceof TypeError ? '' : firstLine.slice(0, 120).replace(/[\s.]+$/, '');
  const cause = endsEarly.test(message) ? ENDS_EARLY : detail || 'its data makes no sense';
  return `${name} is a damaged or incomplete ${title} file: ${cause}. Copy, download or export it again.`;
}
