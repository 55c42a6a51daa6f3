// A take's audio played slower or higher, each without the other, by Signalsmith Stretch, which is loaded when it is first needed.
import type { Seconds, Semitones } from '../../music/units';
import { range } from '../../util/arrays';

interface StretchNode extends AudioWorkletNode {
  addBuffers(channels: Float32Array[], transfer: ArrayBuffer[]): Promise<unknown>;
  dropBuffers(): Promise<unknown>;
  schedule(change: Record<string, number | boolean>): Promise<unknown>;
}

interface StretchModule {
  readonly default: ((context: BaseAudioContext) => Promise<StretchNode>) & { moduleUrl?: string };
}

export interface Excerpt {
  readonly from: Seconds;
  readonly until: Seconds;
  readonly isLooped: boolean;
}

/** The stretcher holds a copy of what it plays, so it is given this much at most. */
export const LONGEST_SLOWED: Seconds = 10 * 60;
/** It looks this far beyond both ends. */
const MARGIN: Seconds = 0.25;

/** At the context's rate, which is the only one that the stretcher plays. */
async function channelsOf(
  sound: AudioBuffer,
  from: Seconds,
  until: Seconds,
  rate: number,
): Promise<Float32Array<ArrayBuffer>[]> {
  const context = new OfflineAudioContext(2, Math.ceil((until - from) * rate), rate);
  const source = new AudioBufferSourceNode(context, { buffer: sound });
  source.connect(context.destination);
  source.start(0, from);
  const rendered = await context.startRendering();
  return range(0, 1).map((channel) => rendered.getChannelData(channel).slice());
}

export class SlowSound {
  /** A stretcher never ends by itself, so there is one for the plugin's life. */
  private node: Promise<StretchNode> | undefined;

  constructor(
    private readonly context: BaseAudioContext,
    private readonly moduleUrl: URL,
  ) {}

  /** Resolves with a function that starts it at a time, and returns the node that it sounds from. */
  async prepare(
    sound: AudioBuffer,
    { from, until, isLooped }: Excerpt,
    change: { readonly rate: number; readonly semitones: Semitones },
  ): Promise<(at: Seconds) => AudioNode> {
    const first = Math.max(0, from - MARGIN);
    const [node, channels] = await Promise.all([
      this.load(),
      channelsOf(sound, first, until + MARGIN, this.context.sampleRate),
    ]);
    return (output) => {
      const loop = isLooped ? { loopStart: from - first, loopEnd: until - first } : { loopStart: 0, loopEnd: 0 };
      void node.dropBuffers();
      void node.addBuffers(
        channels,
        channels.map(({ buffer }) => buffer),
      );
      void node.schedule({ active: false });
      void node.schedule({ active: true, output, input: from - first, ...change, ...loop });
      return node;
    };
  }

  /** Frees its copy of the sound. */
  stop(): void {
    void this.node
      ?.then((node) => Promise.all([node.schedule({ active: false }), node.dropBuffers()]))
      .catch(() => undefined);
  }

  private load(): Promise<StretchNode> {
    const { href } = this.moduleUrl;
    this.node ??= (import(href) as Promise<StretchModule>).then(({ default: create }) =>
      // The same file is its own worklet.
      Object.assign(create, { moduleUrl: href })(this.context),
    );
    return this.node.catch((error: unknown) => {
      this.node = undefined;
      throw error;
    });
  }
}
