/** The input of a command that hands it on to other processes. */
import { type Stats, statSync } from 'node:fs';
import { inputError } from '../support/errors.js';

/** Whether the argument is a file that exists, and so no link. Standard input and pipes are refused. */
export function isRereadableFile(command: string, argument: string): boolean {
  const stats = statsOf(argument);
  if (argument === '-' || (stats !== undefined && !stats.isFile() && !stats.isDirectory()))
    throw inputError(
      `khflow ${command} reads its input several times, so it cannot take a pipe. Save the links to a file.`,
    );
  return stats?.isFile() ?? false;
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
