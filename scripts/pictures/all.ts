// Redraws every picture of the docs and the gallery, by running the other scripts here: npm run pictures
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// The screenshots come last, as they show the gallery's thumbnails as the build has them.
const scripts = readdirSync(new URL('.', import.meta.url)).filter((name) => /^(?!all|screenshots).*\.ts$/.test(name));
for (const script of [...scripts, '../build.js', 'screenshots.ts']) {
  console.log(script);
  execFileSync(process.execPath, ['--import', 'tsx', fileURLToPath(new URL(script, import.meta.url))], {
    stdio: 'inherit',
  });
}
