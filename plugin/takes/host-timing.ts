import type { Quarters, Seconds } from '../../music/units';
import type { Piece } from '../../score/piece';
import type { Placement } from '../../score/placement';
import type { MeterChange, Meters } from '../../score/time/bars';
import { barTicks, type Meter, meterName, QUARTER } from '../../score/time/meter';
import { type TempoMark, timeAt, withDownbeatAt } from '../../score/time/tempo-map';
import type { HostTransport } from '../plugin-node';

/** A host that starts this near to a bar line has started on it. */
const ON_THE_BAR: Seconds = 0.1;

/** The tempi and time signatures that a host goes through during a recording, which begins with the host's bar. */
export class HostTiming {
  /** When that bar began, on the audio clock. */
  readonly origin: Seconds;
  private readonly bar: number;
  private readonly position: Quarters;
  private readonly hasPickup: boolean;
  private readonly meter: Meter;
  private readonly tempo: TempoMark[];
  private readonly meterChanges: MeterChange[] = [];

  /** `from` is when the recording's sound begins. */
  constructor({ clock, meter }: HostTransport, from: Seconds) {
    this.bar = Math.floor(clock.barsAt(from + ON_THE_BAR));
    const ahead = (this.bar - clock.bar) * clock.barLength;
    this.position = clock.barPosition + ahead;
    this.origin = clock.barStarted + (60 * ahead) / clock.bpm;
    this.hasPickup = from - this.origin > ON_THE_BAR;
    this.meter = meter;
    this.tempo = [{ time: 0, position: 0, bpm: clock.bpm }];
  }

  follow({ clock, meter, time }: HostTransport): void {
    const { tempo, meterChanges } = this;
    const last = tempo[tempo.length - 1];
    if (clock.bpm !== last.bpm) {
      const position = Math.max(last.position, clock.positionAt(Math.max(time, clock.barStarted)) - this.position);
      const mark = { time: timeAt(tempo, position), position, bpm: clock.bpm };
      tempo.splice(position === last.position ? -1 : tempo.length, 1, mark);
    }
    const latest = meterChanges.at(-1) ?? { bar: 0, meter: this.meter };
    if (meterName(meter) !== meterName(latest.meter))
      meterChanges.push({ bar: Math.max(latest.bar + 1, clock.bar - this.bar), meter });
  }

  get placement(): Placement {
    return { origin: 'host', bar: this.bar, tempo: this.tempo, meters: this.metersFrom(0) };
  }

  /** What was played before the first bar line is written as a pickup. */
  get notation(): Pick<Piece, 'tempo' | 'meter' | 'meterChanges'> {
    const skipped = Number(this.hasPickup && this.meterChanges.at(0)?.bar !== 1);
    const tempo = withDownbeatAt(this.tempo, (skipped * barTicks(this.meter)) / QUARTER);
    return { tempo, ...this.metersFrom(skipped) };
  }

  private metersFrom(firstBar: number): Meters {
    const meterChanges = this.meterChanges.map(({ bar, meter }) => ({ bar: bar - firstBar, meter }));
    return { meter: this.meter, ...(meterChanges.length > 0 && { meterChanges }) };
  }
}
