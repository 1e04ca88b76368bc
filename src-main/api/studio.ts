import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Cancelled, InputError, messageOf } from '#core/runtime/errors';
import { safeFileName } from '../files/names';
import type { Runner } from '../jobs/runner';
import type { UserFolders } from '../locations';
import { RecoverableError } from '../projects/folder';
import { missingFiles } from '../projects/missing';
import { Project } from '../projects/project';
import { RenderScheduler } from '../projects/scheduler';
import { JobTracker } from '../jobs/tracker';
import { SettingsFile } from './settings';
import type { Problem, ProjectState, StudioState } from './state';

const HEALTHY: Pick<ProjectState, 'missing' | 'readOnly' | 'gone'> = { missing: [], readOnly: false, gone: false };

/** Everything behind one window: the open project, its jobs and the settings. Both hosts run the same one. */
export class Studio extends EventEmitter<{ change: [] }> {
  readonly jobs = new JobTracker(() => this.changed());
  readonly settings: SettingsFile;
  private current: { project: Project; scheduler: RenderScheduler } | undefined;
  private problem: Problem | undefined;
  private health = HEALTHY;
  private inspections = 0;
  private revision = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly runner: Runner,
    readonly folders: UserFolders,
  ) {
    super();
    this.setMaxListeners(0);
    this.settings = new SettingsFile(folders.settings);
  }

  /** If the project does not open, the cause goes into the state for the window to show. */
  async start(projectPath?: string): Promise<void> {
    await this.settings.load();
    if (projectPath) await this.open(projectPath).catch((error: unknown) => (this.problem = toProblem(error)));
  }

  get state(): StudioState {
    const { project, scheduler } = this.current ?? {};
    return {
      revision: this.revision,
      project: project && {
        path: project.folder.path,
        name: project.folder.name,
        document: project.document,
        undo: project.history.undoLabel,
        redo: project.history.redoLabel,
        save: project.autosave.state,
        exporting: project.exporting,
        ...this.health,
        failures: scheduler?.failures ?? {},
      },
      jobs: this.jobs.list,
      settings: this.settings.values,
      projectsFolder: this.folders.projects,
      problem: this.problem,
    };
  }

  get project(): Project {
    return this.required().project;
  }

  get scheduler(): RenderScheduler {
    return this.required().scheduler;
  }

  /** Edits, and changes of project, run one at a time in the order that they were asked for. */
  inTurn<Value>(action: () => Value | Promise<Value>): Promise<Value> {
    const done = this.queue.then(action);
    this.queue = done.catch(() => {});
    return done;
  }

  async open(path: string): Promise<void> {
    // First, so that opening the open project again reads all of its edits.
    await this.flush();
    await this.switchTo(await Project.open(path, this.runner));
  }

  async create(path: string): Promise<void> {
    await this.flush();
    await this.switchTo(await Project.create(path, this.runner));
  }

  /** A new project in the usual place, so that a dropped photo is saved from its first edit without a question. */
  async createNamed(name: string): Promise<void> {
    const base = join(this.folders.projects, safeFileName(name));
    let path = base;
    for (let count = 2; existsSync(path); count++) path = `${base} ${count}`;
    await this.create(path);
  }

  async saveAs(path: string): Promise<void> {
    await this.project.saveAs(path);
    await this.inspect();
    await this.noteRecent();
  }

  /** Carries on in the folder that the open project was moved to. */
  async relocate(path: string): Promise<void> {
    const before = this.project.folder.path;
    await this.project.relocate(path);
    await this.inspect();
    await this.settings.forgetRecent(before);
    await this.noteRecent();
  }

  /** Takes in edits that were saved from elsewhere, and then looks for files that have gone. */
  async refresh(): Promise<void> {
    await this.inTurn(() => this.current?.project.catchUp());
    await this.inspect();
  }

  /** Looks for files that have gone. It changes nothing in the project, so edits need not wait for it. */
  async inspect(): Promise<void> {
    const project = this.current?.project;
    if (!project) return;
    const inspection = ++this.inspections;
    const health = (await project.folder.isGone())
      ? { ...HEALTHY, gone: true }
      : { ...HEALTHY, missing: await missingFiles(project), readOnly: await project.folder.isReadOnly() };
    if (inspection !== this.inspections || project !== this.current?.project) return;
    this.health = health;
    this.changed();
  }

  /** Rejects, and stays open, if the last edits cannot be saved, unless they are to be given up. */
  async closeProject({ discard = false } = {}): Promise<void> {
    if (!discard) await this.current?.project.close();
    this.jobs.cancelAll();
    this.current?.project.removeAllListeners().autosave.abandon();
    this.current = this.problem = undefined;
    this.health = HEALTHY;
    this.changed();
  }

  /** Resolves once every edit so far is on disk. */
  async flush(): Promise<void> {
    await this.current?.project.autosave.flush();
  }

  /** For the end of the process. Rejects, and leaves everything running, if the last edits cannot be saved. */
  async close(options?: { discard?: boolean }): Promise<void> {
    await this.inTurn(() => this.closeProject(options));
    await this.settings.flush();
    await this.runner.close();
  }

  changed(): void {
    this.revision++;
    this.emit('change');
  }

  private async switchTo(project: Project): Promise<void> {
    await this.closeProject();
    this.current = { project, scheduler: new RenderScheduler(project, this.jobs, () => this.changed()) };
    project.on('saveState', () => {
      this.changed();
      // A save may be the first to learn that the folder has gone, or is back.
      if (this.health.gone || project.autosave.state.status === 'failed') this.inspect().catch(() => {});
    });
    project.on('change', () => {
      this.jobs.abortOutdated();
      this.changed();
    });
    await this.inspect();
    await this.noteRecent();
  }

  private async noteRecent(): Promise<void> {
    await this.settings.noteRecent(this.project.folder.path);
    this.changed();
  }

  private required(): { project: Project; scheduler: RenderScheduler } {
    if (!this.current) throw new InputError('No project is open. Open or create one first.');
    return this.current;
  }
}

export function toProblem(error: unknown): Problem {
  return {
    message: messageOf(error),
    ...(error instanceof RecoverableError && { recoverable: error.folder }),
    ...(error instanceof Cancelled && { cancelled: true }),
  };
}
