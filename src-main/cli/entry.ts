#!/usr/bin/env node
import { main } from './main';

// A reader such as `head` may leave early, which is no failure of ours.
process.stdout.on('error', () => {});
process.exitCode = await main(process.argv.slice(2));
