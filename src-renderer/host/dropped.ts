import { toPicked, type PickedFile } from './files';

/** As far down as downloads keep their maps. */
const MAX_DEPTH = 3;
const PICTURE = /^[^.].*\.(png|tiff?|jpe?g|jfif|webp|avif|tga|gif|svg|hei[cf]|bmp|ps[db]|exr|hdr)$/i;

/** What was dropped or pasted. A browser gives no path for a folder, so its pictures are listed, under names with a `/`. */
export async function droppedFiles(data: DataTransfer): Promise<PickedFile[]> {
  // The items can be read only before the first `await`.
  const entries = [...data.items].filter(({ kind }) => kind === 'file').map((item) => item.webkitGetAsEntry());
  const lists = [...data.files].map(async (file, i) => {
    const picked = toPicked(file);
    const entry = entries[i];
    if (typeof picked === 'string' || !entry?.isDirectory) return [picked];
    const pictures = await picturesUnder(entry as FileSystemDirectoryEntry, 0);
    // An empty entry with the folder's name makes the host say that it holds no pictures.
    return pictures.length > 0 ? pictures : [new File([], `${entry.name}/`)];
  });
  return (await Promise.all(lists)).flat();
}

async function picturesUnder(folder: FileSystemDirectoryEntry, depth: number): Promise<File[]> {
  const reader = folder.createReader();
  const readMore = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  const files: File[] = [];
  for (let batch; (batch = await readMore()).length > 0;) {
    for (const entry of batch) {
      if (entry.isDirectory && depth < MAX_DEPTH && !entry.name.startsWith('.')) {
        files.push(...(await picturesUnder(entry as FileSystemDirectoryEntry, depth + 1)));
      } else if (entry.isFile && PICTURE.test(entry.name)) {
        const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
        files.push(new File([file], entry.fullPath.slice(1)));
      }
    }
  }
  return files.sort((a, b) => a.name.localeCompare(b.name));
}
