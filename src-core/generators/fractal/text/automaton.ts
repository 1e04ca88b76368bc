import type { Automaton } from '../description';
import { parseExpression } from './expression';
import { coloursOf, nameOf, namesOf, refuseLooseLines, type Statements } from './statements';
import { sliceToken, quoted, TextError, tokensOf } from './tokens';

const EXAMPLE = 'A [12] -> B';

export function readAutomaton(statements: Statements): Automaton {
  refuseLooseLines(statements, EXAMPLE);
  const base = statements.base?.value ?? 2;
  const { colours, colourLines, topColour } = coloursOf(statements);
  const rules = statements.rules.map(({ left, right }) => {
    const [source = left] = tokensOf(left);
    const name = nameOf(source);
    const label = sliceToken(left, source.text.length);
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

  const listed = statements.start ? namesOf(statements.start) : [];
  const starts = statements.start ? listed.map(({ text }) => text) : rules.slice(0, 1).map(({ source }) => source);
  if (starts.length === 0) throw new TextError(`Add a rule below, such as "${EXAMPLE}".`, statements.heading);

  // A name that appears only once is a typing mistake. A start with no rules at all is the empty pattern.
  const reached = [...(rules.length > 0 ? listed : []), ...rules.flatMap(({ targets }) => targets)];
  const sources = new Set(rules.map(({ source }) => source));
  const known = new Set([...sources, ...starts, ...reached.map(({ text }) => text)]);
  const undefinedName = reached.find(({ text }) => !sources.has(text) && !colours.has(text));
  if (undefinedName)
    throw new TextError(`The state ${quoted(undefinedName)} has no rule and no colour. Give it one.`, undefinedName);
  const unusedName = colourLines.flatMap(({ names }) => names).find(({ text }) => !known.has(text));
  if (unusedName) throw new TextError(`No rule has the state ${quoted(unusedName)}.`, unusedName);

  const transitions = rules.map((rule) => ({ ...rule, targets: rule.targets.map(({ text }) => text) }));
  return { kind: 'automaton', base, topColour, starts, colours, transitions };
}
