/** What the page asks of the shell. */
export type Question =
  'pickPictures' | 'pickProject' | 'pickProjectPlace' | 'pickExportPath' | 'takePaths' | 'closable';

/** What the shell tells the page. */
export type Notice = 'command' | 'pathsWaiting' | 'closing';
