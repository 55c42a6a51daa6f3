// Empties dist/, and writes the files of the build that are not bundles.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { pluginLibrary } from '../../cli/plugin-library';
import { DESCRIPTOR } from '../../plugin/descriptor';

const PLUGIN_TYPES = `/** The Web Audio Module. Its instances are \`WebAudioModule\`s of @webaudiomodules/api. */
declare const Lowdown: {
  readonly isWebAudioModuleConstructor: true;
  createInstance<Instance = unknown>(groupId: string, audioContext: BaseAudioContext, initialState?: unknown): Promise<Instance>;
};
export default Lowdown;
`;

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/host', { recursive: true });
writeFileSync('dist/descriptor.json', `${JSON.stringify(DESCRIPTOR, null, 2)}\n`);
const pluginServer = process.env.LOWDOWN_PLUGIN_SERVER;
writeFileSync('dist/library.json', pluginLibrary(pluginServer ? [pluginServer] : undefined));
writeFileSync('dist/index.d.ts', PLUGIN_TYPES);
copyFileSync('plugin/thumbnail.svg', 'dist/thumbnail.svg');
copyFileSync('host-test/index.html', 'dist/host/index.html');
