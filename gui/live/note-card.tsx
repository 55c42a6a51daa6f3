// The note that is played, its tuning, and the input's level.
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { NO_PITCH, pitchName } from '../../music/pitch';
import { type Cents, type Decibels, type Seconds, toDecibels } from '../../music/units';
import { clamp } from '../../util/math';
import { Meter } from '../controls/meter';
import { watchWhile } from '../hooks';
import type { LivePort } from '../ports';

const IN_TUNE: Cents = 5;
const METER_FLOOR: Decibels = -90;
const CLIPPING = 0.99;
const CLIP_HOLD: Seconds = 2;

export function NoteCard({ live, isVisible }: { live: LivePort; isVisible: boolean }): JSX.Element {
  const {
    pitch = NO_PITCH,
    finePitch = NO_PITCH,
    level = 0,
    peak = 0,
    isGateOpen = false,
  } = watchWhile(live.reading, isVisible) ?? {};
  const { gate } = live.settings.value;
  const memory = useRef({ pitch: NO_PITCH, clippedAt: -Infinity }).current;
  if (pitch !== NO_PITCH) memory.pitch = pitch;
  if (peak > CLIPPING) memory.clippedAt = live.now();
  const cents = finePitch === NO_PITCH ? undefined : Math.round(clamp(100 * (finePitch - pitch), -50, 50));
  const decibels = Math.round(Math.max(METER_FLOOR, toDecibels(level)));
  const isClipping = live.now() - memory.clippedAt < CLIP_HOLD;

  return (
    <div class="card note-card">
      <div
        class={pitch === NO_PITCH ? 'note-name' : 'note-name sounding'}
        role="img"
        aria-label={`Note: ${pitch === NO_PITCH ? 'none' : pitchName(pitch)}`}
      >
        {memory.pitch === NO_PITCH ? '–' : pitchName(memory.pitch)}
      </div>
      <div class="tuner" title="How far the note is from its pitch, from 50 cents flat to 50 cents sharp.">
        {cents !== undefined && (
          <span class={Math.abs(cents) <= IN_TUNE ? 'needle true' : 'needle'} style={{ left: `${50 + cents}%` }} />
        )}
      </div>
      <div class="caption">
        <span>Tuner</span>
        <span>{cents === undefined ? '' : `${cents < 0 ? '−' : '+'}${Math.abs(cents)} ct`}</span>
      </div>
      <Meter
        label="Input level"
        help="The input’s level. The white mark is the gate."
        level={decibels}
        floor={METER_FLOOR}
        isLit={isGateOpen}
        mark={gate}
      />
      <div class="caption">
        <span>Input</span>
        {isClipping ? (
          <span class="clipping">Clipping</span>
        ) : (
          <span>{decibels > METER_FLOOR ? `${decibels} dB`.replace('-', '−') : 'No signal'}</span>
        )}
      </div>
    </div>
  );
}
