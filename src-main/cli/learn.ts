import type { Command } from 'commander';
import { formatNeighbourhood } from '#core/engines/learned/rule';
import { growLearned, learningFields } from '#core/operations/grow/learned';
import { describeParameters, parseParameters } from '#core/operations/parameters';
import { UsageError } from '#core/runtime/errors';
import { formatOfPath } from '../codecs/formats';
import { writeExport } from '../files/export';
import type { ProcedureOutput } from '../jobs/runner';
import { flagOf, numberInRange, type CommonFlags } from './flags';
import { pictureOfSet, readSet, withNamedMaps } from './inputs';
import { checkOutputs, outputFormat, writePicture } from './output';
import { helpFor, optionsFor } from './parameter-flags';
import { Terminal } from './terminal';

type LearnFlags = CommonFlags & { cells?: string } & Record<string, unknown>;

const SETTINGS = ['region', ...Object.keys(learningFields)];
/** Here the defaults are the paper's. */
const WHEN_UNSET: Record<string, string> = { colours: '2', cellSize: '1 in two colours, or else auto' };
const SHOWN_CASES = 16;

export function defineLearn(command: Command): void {
  command
    .argument('<image...>', 'one or more samples of one pattern')
    .option('-o, --output <file>', 'the rule file to write, for grow --engine learned --rule')
    .option('--cells <file>', 'also write the first sample as the rule sees it')
    .option('--threads <count>', 'how many threads may work; the result is the same', numberInRange(1, 256, true))
    .option('--json', 'print one report on stdout');
  for (const parameter of describeParameters(growLearned).filter(({ name }) => SETTINGS.includes(name))) {
    const help = helpFor({ ...parameter, whenUnset: WHEN_UNSET[parameter.name] ?? parameter.whenUnset });
    for (const option of optionsFor(parameter, help)) command.addOption(option);
  }
  command.action(async (paths: string[], flags: LearnFlags) => {
    // Commander turns the null of "auto" into ''.
    const explicit = Object.entries(flags).filter(([name, value]) => SETTINGS.includes(name) && value !== '');
    const parameters = parseParameters(growLearned, Object.fromEntries(explicit), flagOf);
    const outputs = await planOutputs(paths, flags);
    return Terminal.run(flags, async (terminal) => {
      const sets = await Promise.all(paths.map((path) => readSet(terminal, withNamedMaps(path))));
      const extras = { probabilities: flags.json, cells: flags.cells !== undefined };
      const fit = await terminal.runner.run(
        'learn',
        { pictures: { samples: sets.map(pictureOfSet) }, parameters, byThePaper: true, extras },
        { onProgress: (fraction) => terminal.progress(fraction) },
      );
      const { text, cells, notices, probabilities, ...report } = fit;
      terminal.notice(...notices);
      if (flags.output) await writeExport(flags.output, text);
      if (flags.cells && cells) await writePicture(terminal, cells, flags.cells, {});
      if (!flags.json) console.log(summarise(fit, !flags.output));
      return { ...report, probabilities: probabilities ? Array.from(probabilities) : null, outputs };
    });
  });
}

async function planOutputs(paths: string[], { output, cells }: LearnFlags): Promise<string[]> {
  if (output && formatOfPath(output)) {
    throw new UsageError(`-o ${output} names a picture, and a rule is text. Give it a name such as pattern.rule.`);
  }
  if (cells) outputFormat(cells);
  const outputs = [output, cells].filter((path) => path !== undefined);
  await checkOutputs(outputs, paths);
  return outputs;
}

/** The fitted rule for a terminal, with the bits a cell of each neighbourhood that was tried. */
function summarise(fit: ProcedureOutput<'learn'>, withCases: boolean): string {
  const { scores, model, cases, colours, direction, threshold, text } = fit;
  const column = (word: string) => word.padStart(9);
  const radii = [...new Set(scores.map(({ radius }) => radius))];
  const grid = [...new Set(scores.map(({ rows }) => rows))].map((rows) => {
    const cells = radii.map((radius) => {
      const bits = scores.find((score) => score.rows === rows && score.radius === radius)?.bits.toFixed(4) ?? '-';
      return column(rows === fit.rows && radius === fit.radius ? `*${bits}` : bits);
    });
    return column(`rows ${rows}`) + cells.join('');
  });
  const lines = [
    `A ${formatNeighbourhood(fit)} ${model} that grows ${direction}. Colours: ${colours.join(' ')}. Cases: ${cases}.` +
      (threshold === undefined ? '' : ` Threshold: ${threshold.toFixed(3)}.`),
    '',
    'Bits a cell; the lowest is best:',
    column('radius') + radii.map((radius) => column(String(radius))).join(''),
    ...grid,
  ];
  if (withCases) {
    const caseLines = text.split('\n').filter((line) => line.includes(':'));
    lines.push('', ...caseLines.slice(0, SHOWN_CASES + 1));
    if (cases > SHOWN_CASES) lines.push(`and ${cases - SHOWN_CASES} more. Save them all with -o FILE.`);
  }
  return lines.join('\n');
}
