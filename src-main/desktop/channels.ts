/** The IPC channels on which the page calls the main process and gets a reply. */
export type InvokeChannel =
  'pickPictures' | 'pickProject' | 'pickProjectPlace' | 'pickExportPath' | 'takePaths' | 'closable';

/** The IPC channels on which the main process sends events to the page. */
export type EventChannel = 'command' | 'pathsWaiting' | 'closing';
