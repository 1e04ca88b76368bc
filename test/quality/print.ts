// `npm run quality` prints the errors that quality.test.ts limits. `npm run quality -- 4 5 6` uses those seeds instead.
import { measureGrow, measureHeal, SEEDS } from './cases';

const words = process.argv.slice(2);
const wrong = words.find((word) => !/^\d+$/.test(word));
if (wrong !== undefined) {
  console.error(`"${wrong}" is not a seed. Give whole numbers, as in: npm run quality -- 4 5 6`);
  process.exit(2);
}
const seeds = words.length > 0 ? words.map(Number) : SEEDS;

function print(title, table) {
  console.log(`${title}, mean of seeds ${seeds.join(', ')}. Lower is better.`);
  for (const row of Object.values<any>(table)) for (const key in row) row[key] = Number(row[key].toFixed(2));
  console.table(table);
}

print('Heal: shape and rim in levels of 255, texture in %', await measureHeal(seeds));
print('Grow: texture and repetition in %, seam as a ratio that is about 1 for none', await measureGrow(seeds));
