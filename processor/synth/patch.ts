import { defaultSettings, MUTED, PARAMETERS, type Settings } from '../../music/parameters';
import { type Hertz, type Samples, type Semitones, toAmplitude } from '../../music/units';
import { Smoothed } from '../dsp/smoothed';
import { TABLES, type Wave, WAVE_POWERS, WAVES } from './waves';

/** The whole depth of the LFO for each target. */
const LFO_REACH = { octaves: 3, semitones: 1 as Semitones, width: 0.4 };
const NARROWEST_PULSE = 0.03;
/** The gain into the saturator at full **Drive**, for a signal whose RMS is 1. */
const MOST_DRIVE = 7;

export class OscillatorPatch {
  wave: Wave = 'Saw';
  interval: Semitones = 0.5;
  /** For each of `WAVES`. Two sound together while one replaces the other. */
  readonly gains: readonly Smoothed[];

  constructor(smoothed: () => Smoothed) {
    this.gains = WAVES.map(smoothed);
  }

  set(wave: string, percent: number, interval: Semitones): void {
    this.wave = wave as Wave;
    this.interval = interval;
    for (let i = 0; i < WAVES.length; i++) this.gains[i].target = WAVES[i] === wave ? percent / 100 : 0;
  }
}

/** The settings as all voices read them at this moment: smoothed, in the voice's own units, and with the LFO applied. */
export class Patch {
  /** Times and switches need no smoothing, and are read from here. */
  settings = defaultSettings();
  private readonly controls: Smoothed[] = [];
  readonly oscillators: readonly OscillatorPatch[];
  /** In octaves. */
  readonly sweep: Smoothed;
  readonly filterFollow: Smoothed;
  /** Of the filter's resonant section: 1 / Q. */
  readonly damping: Smoothed;
  readonly drive: Smoothed;
  /** From 0, for 12 dB an octave, to 1, for 24. */
  readonly steepness: Smoothed;
  readonly levelFollow: Smoothed;
  readonly trim: Smoothed;
  /** The RMS of the oscillators together. */
  readonly oscillatorLevel: Smoothed;
  /** The share of their power that is in saws and pulses. */
  readonly edge: Smoothed;
  /** In octaves above 1 Hz. */
  cutoff = 0.5;
  vibrato: Semitones = 0.5;
  pulseWidth = 0.5;
  gain = 0.5;
  /** The gain that **Synth level** takes away again, and at least 1. */
  headroom = 0.5;
  /** The corner of the dry bass's high-pass, whose phase a layer must match. 0 if there is none to be heard. */
  dryCorner: Hertz = 0.5;
  private readonly resting: Readonly<Record<'cutoff' | 'pulseWidth' | 'gain', Smoothed>>;
  private readonly lfoDepths: Readonly<Record<'cutoff' | 'pitch' | 'width' | 'level', Smoothed>>;
  private readonly lfo: Smoothed;
  private lfoPhase = 0.5;

  constructor(private readonly rate: Hertz) {
    const smoothed = (): Smoothed => this.controls[this.controls.push(new Smoothed(rate)) - 1];
    this.oscillators = Array.from({ length: 3 }, () => new OscillatorPatch(smoothed));
    this.sweep = smoothed();
    this.filterFollow = smoothed();
    this.damping = smoothed();
    this.drive = smoothed();
    this.steepness = smoothed();
    this.levelFollow = smoothed();
    this.trim = smoothed();
    this.oscillatorLevel = smoothed();
    this.edge = smoothed();
    this.resting = { cutoff: smoothed(), pulseWidth: smoothed(), gain: smoothed() };
    this.lfoDepths = { cutoff: smoothed(), pitch: smoothed(), width: smoothed(), level: smoothed() };
    this.lfo = smoothed();
  }

  configure(settings: Settings): void {
    const { resting } = this;
    this.settings = settings;
    this.configureOscillators(settings);
    resting.cutoff.target = Math.log2(settings.cutoff);
    resting.pulseWidth.target = settings.pulseWidth / 100;
    resting.gain.target = toAmplitude(settings.soundLevel);
    this.sweep.target = settings.sweep;
    this.filterFollow.target = settings.filterFollow;
    this.damping.target = 1.6 - 0.015 * settings.resonance;
    this.drive.target = MOST_DRIVE * (settings.drive / 100) ** 1.5;
    this.steepness.target = settings.filterSlope;
    this.levelFollow.target = settings.levelFollow / 100;
    this.trim.target = toAmplitude(settings.followTrim);
    this.configureLfo(settings);
    this.headroom = toAmplitude(Math.max(0, -settings.synthLevel));
    const isDryFiltered = settings.dryLevel > MUTED && settings.dryHighPass > PARAMETERS.dryHighPass.min;
    this.dryCorner = isDryFiltered ? settings.dryHighPass : 0;
  }

  /** While nothing sounds, nothing can click. */
  settle(): void {
    for (let i = 0; i < this.controls.length; i++) this.controls[i].settle();
  }

  restartLfo(): void {
    this.lfoPhase = this.lfo.target = 0;
  }

  advance(frames: Samples): void {
    const { controls, resting, lfoDepths } = this;
    this.lfoPhase += (this.settings.lfoRate * frames) / this.rate;
    this.lfoPhase -= Math.floor(this.lfoPhase);
    this.lfo.target = Math.sin(2 * Math.PI * this.lfoPhase);
    for (let i = 0; i < controls.length; i++) controls[i].advance(frames);
    const lfo = this.lfo.value;
    const width = resting.pulseWidth.value + LFO_REACH.width * lfoDepths.width.value * lfo;
    this.cutoff = resting.cutoff.value + LFO_REACH.octaves * lfoDepths.cutoff.value * lfo;
    this.vibrato = LFO_REACH.semitones * lfoDepths.pitch.value * lfo;
    this.pulseWidth = Math.max(NARROWEST_PULSE, width);
    this.gain = resting.gain.value * (1 - (lfoDepths.level.value * (1 - lfo)) / 2);
  }

  private configureLfo({ lfoTarget, lfoDepth }: Settings): void {
    const { cutoff, pitch, width, level } = this.lfoDepths;
    const target = PARAMETERS.lfoTarget.choices[lfoTarget];
    cutoff.target = target === 'Cutoff' ? lfoDepth / 100 : 0;
    pitch.target = target === 'Pitch' ? lfoDepth / 100 : 0;
    width.target = target === 'Width' ? lfoDepth / 100 : 0;
    level.target = target === 'Level' ? lfoDepth / 100 : 0;
  }

  private configureOscillators(settings: Settings): void {
    const { oscillators } = this;
    const { synthWave, osc1Level, osc2Wave, osc2Level, osc2Pitch, osc2Detune, subLevel, subOctave } = settings;
    oscillators[0].set(PARAMETERS.synthWave.choices[synthWave], osc1Level, 0);
    oscillators[1].set(PARAMETERS.osc2Wave.choices[osc2Wave], osc2Level, osc2Pitch + osc2Detune / 100);
    oscillators[2].set('Sine', subLevel, -12 * subOctave);
    let power = 1e-6;
    let smoothPower = 0;
    for (let i = 0; i < oscillators.length; i++) {
      const { wave, gains } = oscillators[i];
      const own = WAVE_POWERS[wave] * gains[WAVES.indexOf(wave)].target ** 2;
      power += own;
      if (TABLES[wave]) smoothPower += own;
    }
    this.edge.target = 1 - smoothPower / power;
    this.oscillatorLevel.target = Math.sqrt(power);
  }
}
