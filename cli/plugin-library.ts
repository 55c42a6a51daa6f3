// The library file by which WAM Studio finds Lowdown. A library replaces the DAW's own, so this one includes that.

/** That of the public WAM Studio, and of one that runs on this computer with its default settings. */
const PUBLIC_SERVER = 'https://wam-bank.i3s.univ-cotedazur.fr';
const LOCAL_SERVER = 'http://localhost:6002';

/** A browser asks the user before a public page reaches this computer, so only a local page is told of a local server. */
export function pluginServersFor(pageOrigin: string = ''): string[] {
  const isLocal = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(pageOrigin);
  return isLocal ? [PUBLIC_SERVER, LOCAL_SERVER] : [PUBLIC_SERVER];
}

export function pluginLibrary(pluginServers: readonly string[] = pluginServersFor()): string {
  const includes = pluginServers.map((server) => ({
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
