import type { JSX } from 'preact';
import type { Note } from '../../music/note';
import { pitchName } from '../../music/pitch';
import { type Comparison, DIFFERENCE_COLOURS } from '../../score/compare';
import { IconButton } from '../controls/icon-button';
import type { ReferencePort } from '../ports';

interface TallyProps {
  readonly reference: ReferencePort;
  readonly comparison: Comparison;
  readonly selection: readonly Note[];
}

/** The reference's name, after what it has in the place of a selected note that differs. */
function describeReference(name: string, { differences }: Comparison, [note, ...others]: readonly Note[]): string {
  const { kind, expected } = (others.length === 0 && differences.find(({ played }) => note && played === note)) || {};
  if (kind === 'wrong' && expected) return `${pitchName(expected.pitch)} is expected by ${name}`;
  return kind === 'extra' ? `Not in ${name}` : name;
}

/** How the take differs from the score that it is compared with. */
export function Tally({ reference, comparison, selection }: TallyProps): JSX.Element {
  const text = describeReference(reference.score.value?.name ?? '', comparison, selection);
  return (
    <>
      <div class="compared">
        <span class="reference" title={text}>
          {text}
        </span>
        <span class="tally" role="status" aria-label="Comparison">
          {comparison.right} right
          {(['wrong', 'missing', 'extra'] as const).map((kind) => (
            <span key={kind} style={{ '--mark': DIFFERENCE_COLOURS[kind] }}>
              {' '}
              {comparison[kind]} {kind}
            </span>
          ))}
        </span>
      </div>
      <IconButton icon="close" label="Close the reference" onClick={() => reference.close()} />
      <span class="rule" />
    </>
  );
}
