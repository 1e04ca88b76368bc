// Saves one version after another until it is killed, and prints the number of each once it is on disk.
import { writeSync } from 'node:fs';
import { Project } from '#main/projects/project';
import { advance, runner, versionOf } from './support';

const project = await Project.open(process.argv[2], runner);
for (let version = (await versionOf(project)) + 1; ; version++) {
  await project.autosave.exclusively(() => advance(project, version));
  await project.autosave.flush();
  writeSync(1, `${version}\n`);
}
