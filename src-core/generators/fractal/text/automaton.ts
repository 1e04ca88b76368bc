import type { Automaton } from '../description';
import { parseExpression } from './expression';
import { coloursOf, nameOf, namesOf, refuseLooseLines, type Outline } from './outline';
import { partOf, quoted, TextError, wordsOf } from './words';

const EXAMPLE = 'A [12] -> B';

export function readAutomaton(outline: Outline): Automaton {
  refuseLooseLines(outline, EXAMPLE);
  const base = outline.base?.value ?? 2;
  const { colours, colourLines, topColour } = coloursOf(outline);
  const rules = outline.rules.map(({ left, right }) => {
    const [source = left] = wordsOf(left);
    const name = nameOf(source);
    const label = partOf(left, source.text.length);
    const expression = parseExpression(label, base);
    if (expression.kind !== 'digits') {
      throw new TextError(
        `After the state comes a digit, a set or ".", as in "${EXAMPLE}".`,
        label.text ? label : left,
      );
    }
    if (!right.text) throw new TextError('Name the state that the arrow leads to.', right);
    return { source: name, digits: expression.digits, targets: namesOf(right) };
  });

  const listed = outline.start ? namesOf(outline.start) : [];
  const starts = outline.start ? listed.map(({ text }) => text) : rules.slice(0, 1).map(({ source }) => source);
  if (starts.length === 0) throw new TextError(`Add a rule below, such as "${EXAMPLE}".`, outline.heading);

  // A name that stands only once is a slip. A start with no rule is not: that is the empty pattern.
  const reached = [...(rules.length > 0 ? listed : []), ...rules.flatMap(({ targets }) => targets)];
  const sources = new Set(rules.map(({ source }) => source));
  const known = new Set([...sources, ...starts, ...reached.map(({ text }) => text)]);
  const idle = reached.find(({ text }) => !sources.has(text) && !colours.has(text));
  if (idle) throw new TextError(`The state ${quoted(idle)} has no rule and no colour. Give it one.`, idle);
  const stranger = colourLines.flatMap(({ names }) => names).find(({ text }) => !known.has(text));
  if (stranger) throw new TextError(`No rule has the state ${quoted(stranger)}.`, stranger);

  const arrows = rules.map((rule) => ({ ...rule, targets: rule.targets.map(({ text }) => text) }));
  return { kind: 'automaton', base, topColour, starts, colours, arrows };
}
