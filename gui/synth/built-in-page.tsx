// The controls of the built-in synth, in the order of its signal.
import type { JSX } from 'preact';
import type { ParameterId } from '../../music/parameters';
import { Control } from '../controls/control';
import { Group } from '../controls/fields';
import type { LivePort } from '../ports';

/** Rows of groups. A control may have a caption, shorter than its name, that its group completes. */
const ROWS: readonly Readonly<Record<string, Partial<Record<ParameterId, string>>>>[] = [
  {
    'Osc 1': { synthWave: '', osc1Level: 'Level', pulseWidth: '' },
    'Osc 2': { osc2Wave: 'Wave', osc2Level: 'Level', osc2Pitch: '', osc2Detune: '' },
    Sub: { subOctave: 'Octave', subLevel: 'Level' },
    Voice: { glide: '', soundLevel: '' },
  },
  {
    Filter: { filterSlope: '', cutoff: '', resonance: '', drive: '', filterFollow: 'Follow' },
    'Filter envelope': { sweep: '', filterAttack: 'Attack', filterDecay: 'Decay', filterSustain: 'Sustain' },
    LFO: { lfoTarget: 'To', lfoRate: 'Rate', lfoDepth: 'Depth' },
  },
  {
    Level: { attack: '', decay: '', sustain: '', release: '', levelFollow: 'Follow', velocityDepth: '' },
    String: { instantAttack: '', phaseLock: '', matchTuning: '', followTrim: '' },
    Mix: { dryLevel: '', dryHighPass: 'High-pass', synthLevel: 'Synth' },
  },
];

export function BuiltInPage({ live }: { live: LivePort }): JSX.Element {
  return (
    <>
      {ROWS.map((row, i) => (
        <div class="panel" key={i}>
          {Object.entries(row).map(([title, controls]) => (
            <Group title={title} key={title}>
              {Object.entries(controls).map(([id, caption]) => (
                <Control key={id} live={live} id={id as ParameterId} caption={caption || undefined} />
              ))}
            </Group>
          ))}
        </div>
      ))}
    </>
  );
}
