// Tells whether node_modules and dist/ still match what they were made from.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SOURCE_FOLDERS = ['src-core', 'src-main', 'src-renderer', 'scripts', 'assets'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.base.json'];
const STAMP = 'dist/.sources';

/** npm writes its record last, so an installation that was cut short has none. */
export function isInstalled(root) {
  const record = join(root, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const [wanted, installed] = [join(root, 'package-lock.json'), record].map(
    (path) => JSON.parse(readFileSync(path, 'utf8')).packages,
  );
  // Optional packages are for other systems too.
  return Object.entries(wanted).every(
    ([path, { version, optional, devOptional }]) =>
      path === '' || optional || devOptional || installed[path]?.version === version,
  );
}

export function isBuilt(root) {
  const stamp = join(root, STAMP);
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === describeBuild(root, fingerprintSources(root));
}

/** Runs `build`, and vouches for dist/ only if it ends well and was `whole`. */
export async function stamping(root, whole, build) {
  // Taken first, so that a file which is edited during the build is built again.
  const sources = fingerprintSources(root);
  rmSync(join(root, STAMP), { force: true });
  await build();
  if (whole) writeFileSync(join(root, STAMP), describeBuild(root, sources));
}

function describeBuild(root, sources) {
  return [sources, ...filesIn(root, 'dist').filter((file) => file !== join(STAMP))].join('\n');
}

/** By content, as a checkout or a copy changes the times of files. */
function fingerprintSources(root) {
  const digest = createHash('sha256');
  const files = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap((folder) => filesIn(root, folder))];
  for (const file of files.filter((name) => !name.endsWith('.generated.ts') && existsSync(join(root, name)))) {
    digest.update(`\0${file}\0`).update(readFileSync(join(root, file)));
  }
  return digest.digest('hex');
}

function filesIn(root, folder) {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => statSync(join(root, file), { throwIfNoEntry: false })?.isFile())
    .sort();
}
