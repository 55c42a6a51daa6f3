import { WamNode, WebAudioModule } from '@webaudiomodules/sdk';

export default class Pitchy extends WebAudioModule {
  override _descriptor = { ...this.descriptor, identifier: 'pitchy' };

  override async createAudioNode(): Promise<WamNode> {
    await WamNode.addModules(this.audioContext, this.moduleId);
    await this.audioContext.audioWorklet.addModule(new URL('pitchy-processor.js', import.meta.url));
    const node = new WamNode(this, {});
    await node._initialize();
    return node;
  }
}
