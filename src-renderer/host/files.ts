import { messageOf } from '#core/runtime/errors';
import type { Upload } from '#main/api/uploads';
import { api, json, RequestError } from './client';
import { desktop } from './desktop';

/** Safari reads a download's address only later, once the user has allowed it. */
const DOWNLOAD_START_MS = 60_000;

/** A file's path under Electron, if it has one, and otherwise its contents. */
export type PickedFile = string | File;

export function toPicked(file: File): PickedFile {
  return desktop?.pathOf(file) || file;
}

export function pickPictures({ multiple }: { multiple: boolean }): Promise<PickedFile[]> {
  if (desktop) return desktop.pickPictures({ multiple });
  return pickFiles('image/*,.tga,.psd,.psb,.exr,.hdr,.heic,.heif,.tif,.tiff,.avif,.zip', multiple);
}

/** Asks for a text file and gives what `parse` makes of it. A failure names the file. */
export async function pickText<Value>(
  extensions: string[],
  parse: (text: string) => Value,
): Promise<Value | undefined> {
  const [file] = await pickFiles(extensions.map((extension) => `.${extension}`).join(), false);
  if (!file) return undefined;
  try {
    const { text } = await json(api['import-text'].$post({}, { init: { body: await file.arrayBuffer() } }));
    return await parse(text);
  } catch (error) {
    throw new RequestError({ message: `Cannot read ${file.name}. ${messageOf(error)}` });
  }
}

function pickFiles(accept: string, multiple: boolean): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept });
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** A line of JSON that lists the files, and then the bytes of those that have no path. */
export async function uploadOf(files: PickedFile[]): Promise<RequestInit> {
  const list = files.map((file): Upload =>
    typeof file === 'string' ? { path: file } : { name: file.name, size: file.size },
  );
  const body = new Blob([`${JSON.stringify(list)}\n`, ...files.filter((file) => typeof file !== 'string')]);
  return { body: await body.arrayBuffer() };
}

export function download(url: string, name: string): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

export function downloadContent(content: Blob | string, name: string): void {
  const url = URL.createObjectURL(typeof content === 'string' ? new Blob([content], { type: 'text/plain' }) : content);
  download(url, name);
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_START_MS);
}

export function baseName(path: string): string {
  return path.split(/[/\\]/).findLast(Boolean) ?? path;
}

export function newId(): string {
  return crypto.randomUUID().replaceAll('-', '').slice(0, 10);
}
