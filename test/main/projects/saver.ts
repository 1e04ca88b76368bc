// Saves the version after next, and is killed while write number `argv[3]` of that is under way.
import { Project } from '#main/projects/project';
import { isWrite, withFault } from '../../support/faults';
import { advance, runner, versionOf } from './support';

async function save() {
  const project = await Project.open(process.argv[2], runner);
  const version = await versionOf(project);
  let writesLeft = Number(process.argv[3]);
  const hits = (name) =>
    void (isWrite(name) && writesLeft-- === 0 && setImmediate(() => process.kill(process.pid, 'SIGKILL')));

  const { error } = await withFault({ hits } as any, 0, async () => {
    await project.autosave.exclusively(() => advance(project, version + 1).then(() => advance(project, version + 2)));
    await project.close();
  });
  if (error) throw error;
}

void save();
