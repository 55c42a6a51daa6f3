// The peer: pitchy in a WAM, with a level gate, an attack detector and votes, as a careful user would wrap it.
import type { AudioWorkletGlobalScope, WamParameterInfoMap } from '@webaudiomodules/api';
import type { WamSDKBaseModuleScope } from '@webaudiomodules/sdk';
import { PitchDetector } from 'pitchy';
import { NOTE_OFF, NOTE_ON } from '../../music/midi';
import { NO_PITCH, pitchOf } from '../../music/pitch';
import { RANGES } from '../../music/tunings';
import { History } from '../../processor/dsp/history';

const scope = globalThis as unknown as AudioWorkletGlobalScope;
const { WamProcessor, WamParameterInfo } = scope.webAudioModules.getModuleScope(
  'pitchy',
) as Required<WamSDKBaseModuleScope>;

/** A window of 0 does nothing at all, which measures what the browser spends on any plugin. */
const DEFAULTS = { window: 2048, blocksPerFrame: 2, votes: 3, clarity: 0.9 };
const GATE = 0.004;
/** In blocks: the level is the peak of the last period, and an attack is this much above the period before. */
const PERIOD = 12;
const ATTACK = 1.4;

class PitchyProcessor extends WamProcessor {
  private readonly settings = { ...DEFAULTS };
  private history = new History(DEFAULTS.window);
  private detector = PitchDetector.forFloat32Array(DEFAULTS.window);
  private readonly peaks = new Float32Array(2 * PERIOD);
  private blocks = 0;
  private sinceAttack = 0;
  private note = NO_PITCH;
  private candidate = NO_PITCH;
  private votes = 0;

  override _generateWamParameterInfo(): WamParameterInfoMap {
    return Object.fromEntries(
      Object.entries(DEFAULTS).map(([id, defaultValue]) => [
        id,
        new WamParameterInfo(id, { defaultValue, minValue: 0, maxValue: 8192 }),
      ]),
    );
  }

  override _setParameterValue({ id, value }: { id: string; value: number }): void {
    Object.assign(this.settings, { [id]: value });
    if (id !== 'window' || value === 0) return;
    this.history = new History(value);
    this.detector = PitchDetector.forFloat32Array(value);
  }

  override process(inputs: Float32Array[][]): boolean {
    const { peaks, settings } = this;
    const block = inputs[0][0] as Float32Array | undefined;
    if (settings.window === 0) return true;
    peaks.copyWithin(1, 0)[0] = 0;
    for (let i = 0; block && i < block.length; i++) peaks[0] = Math.max(peaks[0], Math.abs(block[i]));
    if (block) this.history.push(block);
    let level = 0;
    for (let i = 1; i <= PERIOD; i++) level = Math.max(level, peaks[i]);
    if (++this.sinceAttack > 2 * PERIOD && peaks[0] > ATTACK * level) this.sinceAttack = 0;
    if (this.sinceAttack === 0 || Math.max(level, peaks[0]) < GATE) this.sound((this.candidate = NO_PITCH));
    else if (++this.blocks % settings.blocksPerFrame === 0) this.measure();
    return true;
  }

  private measure(): void {
    const [frequency, clarity] = this.detector.findPitch(this.history.samples, scope.sampleRate);
    const pitch = Math.round(pitchOf(frequency));
    const detected =
      clarity > this.settings.clarity && pitch >= RANGES[0].lowest && pitch <= RANGES[0].highest ? pitch : NO_PITCH;
    this.votes = detected === this.candidate ? this.votes + 1 : 1;
    this.candidate = detected;
    if (detected !== NO_PITCH && this.votes >= this.settings.votes) this.sound(detected);
  }

  private sound(note: number): void {
    if (note === this.note) return;
    const send = (status: number, pitch: number): void =>
      this.emitEvents({ type: 'wam-midi', time: scope.currentTime, data: { bytes: [status, pitch, 100] } });
    if (this.note !== NO_PITCH) send(NOTE_OFF, this.note);
    if (note !== NO_PITCH) send(NOTE_ON, note);
    this.note = note;
  }
}

scope.registerProcessor('pitchy', PitchyProcessor);
