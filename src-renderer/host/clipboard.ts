import { api, apiUrl, fetchOrThrow, json } from './client';

/** Puts an item on the clipboard as an sRGB PNG, which is all that a page may put there. */
export async function copyPicture(item: string): Promise<void> {
  const draw = async () => {
    const request = { item, content: 'lead', format: 'png', srgb: true, name: 'copy' } as const;
    const { id } = await json(api.export.download.$post({ json: request }));
    return new Blob([await (await fetchOrThrow(apiUrl(`export/download/${id}`))).blob()], { type: 'image/png' });
  };
  // Pass a promise, because the browser allows a write only for a moment after the key press.
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': draw() })]);
}
