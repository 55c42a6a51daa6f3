import type { AudioWorkletGlobalScope, WamEvent, WamProcessor } from '@webaudiomodules/api';

/** Sent to the worklet as text. It receives MIDI as a WAM would, and counts a message from the end of the block that sent it. */
export function registerProbe(groupId: string): void {
  const scope = globalThis as unknown as AudioWorkletGlobalScope & { gc?: () => void };
  class Probe extends scope.AudioWorkletProcessor {
    constructor({ processorOptions }: { processorOptions: { instanceId: string; isFaulty: boolean } }) {
      super();
      const messages: unknown[] = [];
      const scheduleEvents = (...events: WamEvent[]): void => {
        if (processorOptions.isFaulty) throw new Error('a receiver that throws');
        for (const event of events) {
          if (event.type === 'wam-midi')
            messages.push({
              stamp: event.time,
              time: (scope.currentFrame + 128) / scope.sampleRate,
              bytes: [...event.data.bytes],
            });
        }
      };
      scope.webAudioModules.addWam({
        groupId,
        moduleId: 'probe',
        instanceId: processorOptions.instanceId,
        scheduleEvents,
      } as unknown as WamProcessor);
      this.port.onmessage = ({ data }): void => {
        if (data === 'collect') scope.gc?.();
        this.port.postMessage(data === 'collect' ? [] : messages);
      };
    }

    override process(): boolean {
      return false;
    }
  }
  scope.registerProcessor('probe', Probe);
}
