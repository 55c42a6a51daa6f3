// The table of an ablation: a row for each trial, with how it changes the figures of each set.
import { Field } from '../../util/field';
import { rounded } from '../../util/math';

export interface Column<Name extends string, Figure extends string> {
  readonly title: string;
  readonly figures: readonly Figure[];
  measure(leftOut: readonly Name[]): Readonly<Record<Figure, number>>;
}

/** Each argument is a name, or several joined by `+`, which are left out together. With none, each is tried in turn. */
export function trialsOf<Name extends string>(args: readonly string[], names: readonly Name[]): Name[][] {
  return (args.length > 0 ? args : names).map((trial) =>
    trial.split('+').map((name) => new Field(name, 'name').oneOf(names)),
  );
}

export function printRow(name: string, cells: readonly string[]): void {
  console.log(`| ${[name, ...cells].join(' | ')} |`);
}

function signed(change: number): string {
  const size = rounded(Math.abs(change), 1);
  return size === 0 ? '0' : `${change > 0 ? '+' : '−'}${size}`;
}

export function printTable<Name extends string, Figure extends string>(
  heading: string,
  columns: readonly Column<Name, Figure>[],
  trials: readonly Name[][],
): void {
  printRow(
    heading,
    columns.map(({ title, figures }) => `${title}: ${figures.join(', ')}`),
  );
  printRow(
    '---',
    columns.map(() => '---'),
  );
  const baselines = columns.map((column) => column.measure([]));
  printRow(
    'Nothing',
    columns.map(({ figures }, i) => figures.map((name) => rounded(baselines[i][name], 1)).join(', ')),
  );
  for (const names of trials) {
    const cells = columns.map((column, i) => {
      const result = column.measure(names);
      return column.figures.map((name) => signed(result[name] - baselines[i][name])).join(', ');
    });
    printRow(`\`${names.join('+')}\``, cells);
  }
}
