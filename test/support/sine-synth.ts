// Runs in a page: another maker's WAM synth, a sine whose `interval` from the note is its state. The query of its URL
// gives it a habit: `main` takes MIDI on the main thread, and `fault` names what goes wrong.
import { addFunctionModule, WamNode, WebAudioModule } from '@webaudiomodules/sdk';

const habits = Object.fromEntries(new URL(import.meta.url).searchParams);
globalThis.synthLoads = (globalThis.synthLoads ?? 0) + 1;

function register(moduleId, { fault, main }) {
  const scope = webAudioModules.getModuleScope(moduleId);
  class Sine extends scope.WamProcessor {
    state = { interval: 0 };
    phase = 0;
    note = 0;
    scheduleEvents(...events) {
      if (fault === 'events') throw new Error('a bad event');
      super.scheduleEvents(...events);
    }
    _getState = () => this.state;
    _setState = (state) => (this.state = state);
    _onTransport() {}
    _onMidi({ bytes: [status, note] }) {
      if (status >> 5 === 4) this.note = status >> 4 === 9 ? note : 0;
    }
    _process(start, end, _, [[output]]) {
      if (fault === 'process' && this.note) throw new Error('a bad sample');
      const step = (2 * Math.PI * 440 * 2 ** ((this.note + this.state.interval - 69) / 12)) / sampleRate;
      for (let i = start; i < end && this.note && !main; i++) output[i] = 0.5 * Math.sin((this.phase += step));
    }
  }
  if (!scope.Sine) registerProcessor(moduleId, (scope.Sine = Sine));
}

/** As the SDK's composite nodes are: a gain, with a processor that only relays events. */
function onMainThread(relay) {
  const { context } = relay;
  const [node, oscillator] = [new GainNode(context, { gain: 0 }), new OscillatorNode(context)];
  oscillator.connect(node);
  oscillator.start();
  relay.connect(context.destination);
  relay.addEventListener('wam-midi', ({ detail }) => {
    const [status, note] = detail.data.bytes;
    node.gain.value = status >> 4 === 9 ? 0.5 : 0;
    oscillator.frequency.value = 440 * 2 ** ((note - 69) / 12);
  });
  const [getState, setState, destroy] = ['getState', 'setState', 'destroy'].map((name) => relay[name].bind(relay));
  return Object.assign(node, { instanceId: relay.instanceId, getState, setState, destroy });
}

export default class SineSynth extends WebAudioModule {
  _descriptor = { ...this.descriptor, identifier: `sine ${JSON.stringify(habits)}`, name: 'Sine', isInstrument: true };

  async createAudioNode() {
    if (habits.fault === 'create') throw new Error('no licence');
    await WamNode.addModules(this.audioContext, this.moduleId);
    await addFunctionModule(this.audioContext.audioWorklet, register, this.moduleId, habits);
    const node = new WamNode(this, { outputChannelCount: [1] });
    await node._initialize();
    if (habits.fault === 'setState') node.setState = () => Promise.reject(new Error('an old preset'));
    if (habits.fault === 'getState') node.getState = () => new Promise(() => {});
    return habits.main ? onMainThread(node) : node;
  }

  async createGui() {
    const onclick = () => this.audioNode.setState({ interval: 19 });
    return Object.assign(document.createElement('button'), { textContent: 'Up a twelfth', onclick });
  }
}
