// Records what Golly's bgolly makes of small random rules and patterns, for the tests: npx tsx scripts/record-golly.ts
import fs from 'node:fs';
import { askGolly, digestOf, FAMILIES, randomCase, RECORDED } from '../test/core/generators/automata/golly';

const results = FAMILIES.map((family) => {
  const digests = RECORDED.map(({ seed, scale }) => digestOf(askGolly(randomCase(family, seed, scale))));
  return [family, digests.join(' ')];
});
const path = new URL('../test/fixtures/automata/golly.json', import.meta.url);
fs.writeFileSync(path, `${JSON.stringify(Object.fromEntries(results), undefined, 2)}\n`);
