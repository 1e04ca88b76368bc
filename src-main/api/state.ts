import type { ProjectDocument } from '#core/project/document';
import type { ExportChoice } from '#core/project/manifest';
import type { SaveState } from '../projects/autosave';
import type { MissingFile } from '../projects/missing';
import type { Job } from '../jobs/tracker';
import type { Settings } from './settings';

/** What the window shows. The event stream sends it after every change. */
export interface StudioState {
  /** Rises with every change, so that a reply and an event may arrive in either order. */
  revision: number;
  project?: ProjectState;
  jobs: Job[];
  settings: Settings;
  /** Where a project goes unless the user chooses a place. */
  projectsFolder: string;
  /** Why the project that was named at launch did not open. */
  problem?: Problem;
}

export interface ProjectState {
  path: string;
  name: string;
  /** Left out of an event when it is the same as in the last. */
  document?: ProjectDocument;
  undo?: string;
  redo?: string;
  save: SaveState;
  exporting?: ExportChoice;
  /** As of the last `Studio.inspect`. */
  missing: MissingFile[];
  readOnly: boolean;
  /** The folder was moved or deleted. */
  gone: boolean;
  /** By step: why it could not be drawn. */
  failures: Record<string, string>;
}

/** The body of every failed request. */
export interface Problem {
  message: string;
  /** A project whose last good save can be opened instead. */
  recoverable?: string;
  cancelled?: true;
}
