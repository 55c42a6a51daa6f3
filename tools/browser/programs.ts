import { delimiter, join } from 'node:path';

/** Where the shell would look for a program of any of these names. */
export function onPath(...names: string[]): string[] {
  return (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
}
