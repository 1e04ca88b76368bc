export const EXPORT_FORMATS = ['png', 'tiff', 'jpeg', 'webp', 'avif', 'tga', 'exr', 'hdr'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The lossless formats that game engines read. */
export const TARGET_FORMATS = ['png', 'tiff', 'tga'] as const;

/** The first extension is the usual one. */
const EXTENSIONS: Record<ExportFormat, string[]> = {
  png: ['png'],
  tiff: ['tif', 'tiff'],
  jpeg: ['jpg', 'jpeg', 'jpe', 'jfif'],
  webp: ['webp'],
  avif: ['avif'],
  tga: ['tga'],
  exr: ['exr'],
  hdr: ['hdr'],
};

const READ_ONLY_EXTENSIONS = ['gif', 'svg', 'heic', 'heif', 'bmp', 'psd', 'psb'];

/** For file dialogs, without the dot. Reading itself goes by content. */
export const READABLE_EXTENSIONS: readonly string[] = [
  ...EXPORT_FORMATS.flatMap((format) => EXTENSIONS[format]),
  ...READ_ONLY_EXTENSIONS,
];

export function formatOfPath(path: string): ExportFormat | undefined {
  const extension = /\.([^./\\]+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return EXPORT_FORMATS.find((format) => EXTENSIONS[format].includes(extension));
}

/** Without the dot. */
export function extensionOf(format: ExportFormat): string {
  return EXTENSIONS[format][0];
}
