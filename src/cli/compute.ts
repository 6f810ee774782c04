import type { CommandModule, InferredOptionTypes } from 'yargs';
import { compute } from '../pipeline/compute.js';
import { renderText } from '../report/text.js';
import { requireWritable } from '../support/files.js';
import { computeFlags, computeOptionsOf, oneValue } from './compute-options.js';
import { deliver } from './output.js';
import { watched } from './watch.js';

const flags = {
  ...computeFlags,
  format: { ...oneValue, choices: ['text', 'json'], describe: 'The form of the result [default: text]' },
  out: { ...oneValue, describe: 'Write the result to this file' },
} as const;

export const computeCommand: CommandModule<object, InferredOptionTypes<typeof flags> & { link: string }> = {
  command: 'compute <link>',
  describe: 'Khovanov cohomology of one link, with its Steenrod squares',
  builder: (yargs) =>
    yargs
      .positional('link', { type: 'string', demandOption: true, describe: 'A PD code, BR[n,{…}] or T(p,q)' })
      .options(flags)
      .example('$0 compute "T(3,4)"', '')
      .example('$0 compute "BR[3,{1,-2,1,-2}]" --reduced --format json', ''),
  async handler(args) {
    if (args.out !== undefined) requireWritable(args.out);
    const record = await watched((display, signal) =>
      compute(args.link, { ...computeOptionsOf(args), signal, onProgress: (progress) => display.update(progress) }),
    );
    deliver(args.format === 'json' ? `${JSON.stringify(record)}\n` : renderText(record), args.out);
  },
};
