import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { TaskPort, TaskState, Topic } from '../../gui/ports';
import type { Notices } from '../notices';

/** What a task's work is given. Once another task has taken its place, the states that it enters are ignored. */
export interface Task {
  readonly signal: AbortSignal;
  readonly enter: (state: TaskState) => void;
  readonly onProgress: (progress: number) => void;
}

export const READING = { kind: 'reading', progress: 0 } as const;
export const TRANSCRIBING = { kind: 'transcribing', progress: 0 } as const;
const IDLE: TaskState = { kind: 'idle' };
/** What a failure is about, by the state in which its task began. */
const TOPICS = {
  armed: 'recording',
  reading: 'file',
  transcribing: 'transcription',
  rendering: 'export',
} satisfies Record<string, Topic>;

/** Owns the task in hand. One runs at a time, and a new one cancels the old. */
export class Tasks implements TaskPort {
  private readonly own = signal(IDLE);
  private running: AbortController | undefined;
  readonly state: ReadonlySignal<TaskState> = this.own;
  readonly kind = computed(() => this.state.value.kind);
  readonly isBusy = computed(() => this.kind.value !== 'idle');
  readonly isRecording = computed(() => this.kind.value === 'armed' || this.kind.value === 'recording');

  constructor(private readonly notices: Notices) {}

  stop(): void {
    this.running?.abort();
  }

  /** Resolves with nothing if the work fails, which is posted, or if another task takes its place. */
  async run<Result>(
    first: Exclude<TaskState, { kind: 'idle' | 'recording' }>,
    subject: string,
    work: (task: Task) => Promise<Result>,
  ): Promise<Result | undefined> {
    this.stop();
    const controller = (this.running = new AbortController());
    const enter = (state: TaskState): void => {
      if (this.running === controller) this.own.value = state;
    };
    const onProgress = (progress: number): void => {
      if ('progress' in first) enter({ ...first, progress });
    };
    const task = { signal: controller.signal, enter, onProgress };
    enter(first);
    const result = await this.notices.attempt(TOPICS[first.kind], subject, () => work(task), task.signal);
    if (this.running !== controller) return undefined;
    enter(IDLE);
    this.running = undefined;
    return result;
  }
}
