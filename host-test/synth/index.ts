// The host page's synth: a WAM of its own, which knows nothing of Lowdown but the MIDI that it is sent.
import { addFunctionModule, WamNode, WebAudioModule } from '@webaudiomodules/sdk';
import { registerSynth } from './processor';

export default class HostSynth extends WebAudioModule {
  override _descriptor = {
    ...this.descriptor,
    identifier: 'org.lowdown.host-synth',
    name: 'Host synth',
    vendor: 'Lowdown',
    isInstrument: true,
  };

  override async createAudioNode(): Promise<WamNode> {
    await WamNode.addModules(this.audioContext, this.moduleId);
    await addFunctionModule(this.audioContext.audioWorklet, registerSynth, this.moduleId);
    const node = new WamNode(this, { outputChannelCount: [1] });
    await node._initialize();
    return node;
  }
}
