// The library file by which WAM Studio finds Lowdown. A library replaces the DAW's own, so this one includes that.

/** Those of the public WAM Studio, and of one that runs on this computer with its default settings. */
const USUAL_PLUGIN_SERVERS = ['https://wam-bank.i3s.univ-cotedazur.fr', 'http://localhost:6002'];

export function pluginLibrary(pluginServer?: string): string {
  const includes = (pluginServer === undefined ? USUAL_PLUGIN_SERVERS : [pluginServer]).map((server) => ({
    id: 'wamstudio.base',
    version: [0, 0],
    url: server.endsWith('.json') ? server : `${server.replace(/\/+$/, '')}/wamstudio_library.json`,
  }));
  // `permissive` lets it load although a plugin server, or a plugin on one, cannot be reached.
  const library = {
    name: 'Lowdown',
    id: 'lowdown',
    version: [1, 0],
    permissive: true,
    plugins: ['index.js'],
    includes,
  };
  return `${JSON.stringify(library, null, 2)}\n`;
}
