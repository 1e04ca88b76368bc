export const EXPORT_FORMATS = ['png', 'tiff', 'jpeg', 'webp', 'avif', 'tga'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The first extension is the usual one. */
const DETAILS: Record<ExportFormat, { extensions: string[]; mediaType: string }> = {
  png: { extensions: ['png'], mediaType: 'image/png' },
  tiff: { extensions: ['tif', 'tiff'], mediaType: 'image/tiff' },
  jpeg: { extensions: ['jpg', 'jpeg', 'jpe', 'jfif'], mediaType: 'image/jpeg' },
  webp: { extensions: ['webp'], mediaType: 'image/webp' },
  avif: { extensions: ['avif'], mediaType: 'image/avif' },
  tga: { extensions: ['tga'], mediaType: 'image/x-tga' },
};

/** For file dialogs, without the dot. Reading itself goes by content. */
export const READABLE_EXTENSIONS: readonly string[] = [
  ...EXPORT_FORMATS.flatMap((format) => DETAILS[format].extensions),
  ...['gif', 'svg', 'heic', 'heif', 'bmp', 'psd', 'psb', 'exr', 'hdr'],
];

export function formatOfPath(path: string): ExportFormat | undefined {
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return EXPORT_FORMATS.find((format) => DETAILS[format].extensions.includes(extension));
}

/** Without the dot. */
export function extensionOf(format: ExportFormat): string {
  return DETAILS[format].extensions[0];
}

export function mediaTypeOf(format: ExportFormat): string {
  return DETAILS[format].mediaType;
}
