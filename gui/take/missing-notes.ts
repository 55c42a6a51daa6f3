import { presetWith, TUNINGS, tuningText } from '../../music/tunings';
import type { FormatName } from '../../score/files/formats';
import type { Remedy } from '../../score/files/missing-notes';
import type { Ports } from '../ports';

function describe({ tuning, grid }: Remedy): string {
  const preset = tuning && presetWith(tuning);
  const changes = [
    tuning && (preset ? TUNINGS[preset].label : tuningText(tuning)),
    grid && (grid === 'auto' ? 'the automatic grid' : `a grid of ${grid}`),
  ];
  return changes.filter(Boolean).join(' and ');
}

/** Names the notes that `subject` lacks, and offers what would make room for them. Returns whether it lacks any. */
export function reportMissing(
  { take, notices }: Ports,
  subject: string,
  format: FormatName,
  again?: { readonly verb: string; run(): void },
): boolean {
  const missing = take.exports.missingFrom(format);
  if (!missing) return false;
  const { text, remedy } = missing;
  const action = remedy && {
    label: `Use ${describe(remedy)}${again ? `, and ${again.verb} again` : ''}`,
    run(): void {
      take.document.revise(remedy);
      again?.run();
    },
  };
  notices.post('export', `${subject} ${text}.`, action);
  return true;
}
