import { Pool } from '../jobs/pool';
import { userFolders, type UserFolders } from '../locations';
import { createApp } from './app';
import { Studio } from './studio';

interface RunningStudio {
  studio: Studio;
  /** The one handler. It serves the page at `/` and the API under `/api`, and leaves authentication to the host. */
  handle(request: Request): Promise<Response>;
}

export async function launchStudio({
  project,
  threads,
  folders = userFolders(),
}: LaunchOptions = {}): Promise<RunningStudio> {
  const pool = new Pool(threads);
  const studio = new Studio(pool, folders);
  // Not awaited, so the window need not wait. A worker that cannot load says so at the first job.
  pool.warm().catch(() => {});
  await studio.start(project);
  const app = createApp(studio);
  return { studio, handle: async (request) => app.fetch(request) };
}

export interface LaunchOptions {
  project?: string;
  threads?: number;
  folders?: UserFolders;
}
