// Hensel's notation for isotropic non-totalistic rules, in which a letter names an arrangement of live neighbours.

/** The neighbours, clockwise from the top, each with its bit in a 3x3 block. */
const RING = { N: 7, NE: 6, E: 3, SE: 0, S: 1, SW: 2, W: 5, NW: 8 };

/** One example of each letter, for one to four neighbours. Five to seven are the complements of these. */
const EXAMPLES = [
  'c NE, e N',
  'c NW NE, e N W, a NW N, i W E, k NW E, n NE SW',
  'c NW NE SW, e N W E, a NW N W, i NW N NE, k N E SW, n NW NE W, j N NE W, q N NE SW, r NW W E, y NW E SW',
  'c NW NE SW SE, e N E S W, a NW N NE W, i NW NE W E, k NW N E SW, n NW N NE SW, j N W E SW, q N NE E SW, ' +
    'r NW N W E, y NW NE E SW, t NW W E SW, w N NE W SW, z NE W E SW',
];

/** The letter of each arrangement of one to seven neighbours. */
export const HENSEL_LETTERS: ReadonlyMap<number, string> = listLetters();

function listLetters(): Map<number, string> {
  const names = Object.keys(RING);
  const bits = Object.values(RING);
  const all = bits.reduce((block, bit) => block | (1 << bit), 0);
  const letters = new Map<number, string>();
  for (const example of EXAMPLES.join(', ').split(', ')) {
    const [letter, ...cells] = example.split(' ');
    // The four quarter turns, as steps along the ring. Adding 8 keeps a mirrored index positive.
    for (const turn of [8, 10, 12, 14]) {
      for (const mirror of [1, -1]) {
        const block = cells.reduce((sum, cell) => sum | (1 << bits[(turn + mirror * names.indexOf(cell)) % 8]), 0);
        letters.set(block, letter);
        if (cells.length < 4) letters.set(all ^ block, letter);
      }
    }
  }
  return letters;
}
