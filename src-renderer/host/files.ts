import type { Upload } from '#main/api/uploads';
import { desktop } from './desktop';

/** A path on the desktop, where there is one, and otherwise the bytes. */
export type PickedFile = string | File;

export function toPicked(file: File): PickedFile {
  return desktop?.pathOf(file) || file;
}

export function pickPictures({ multiple }: { multiple: boolean }): Promise<PickedFile[]> {
  if (desktop) return desktop.pickPictures({ multiple });
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.accept = 'image/*,.tga,.psd,.psb,.exr,.hdr,.heic,.heif,.tif,.tiff,.avif';
  return new Promise((resolve) => {
    input.onchange = () => resolve([...(input.files ?? [])]);
    input.oncancel = () => resolve([]);
    input.click();
  });
}

/** A line of JSON that lists the files, and then the bytes of those that have no path. */
export async function uploadOf(files: PickedFile[]): Promise<RequestInit> {
  const list = files.map((file): Upload => (typeof file === 'string' ? { path: file } : { name: file.name, size: file.size }));
  const body = new Blob([`${JSON.stringify(list)}\n`, ...files.filter((file) => typeof file !== 'string')]);
  return { body: await body.arrayBuffer() };
}

export function download(url: string, name: string): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

export function baseName(path: string): string {
  return path.split(/[/\\]/).findLast(Boolean) ?? path;
}

export function newId(): string {
  return crypto.randomUUID().replaceAll('-', '').slice(0, 10);
}
