import { TASKS } from '#core/operations/tasks';

/** Every command, by name. */
export const COMMANDS = {
  ...TASKS,
  sweep: { summary: 'Draw the frames of a mix from one texture to another.' },
  learn: { summary: 'Find the stochastic automaton that draws a pattern.' },
  convert: { summary: 'Write a picture in another format.' },
  run: { summary: "Compute a project's steps again." },
};
