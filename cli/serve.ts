// Serves the built plugin and its host page on loopback, to pages of any origin, and nothing else.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { Field } from '../util/field';
import { numberOf } from './options';
import { pluginLibrary, pluginServersFor } from './plugin-library';
import type { Terminal } from './terminal';
import { asUsage, type Invocation, UsageError } from './usage';

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 8750;
/** Every path that is served. None can hold `..`, an escape or a backslash. */
const PUBLIC =
  /^\/(?:(?:index|worklet|worker|stretch)\.js|(?:descriptor|library)\.json|thumbnail\.svg|licences\.txt|(?:plugin|worker|host|host\/synth)\/(?:[\w-]+\.)+(?:js|json|html|svg))$/;
const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.html': 'text/html',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain',
};
const HEADERS = {
  'Access-Control-Allow-Origin': '*',
  'Cross-Origin-Resource-Policy': 'cross-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
  Vary: 'Origin',
};

/** The content at a path that is served, if there is any. */
type Site = (path: string, pageOrigin?: string) => Promise<Uint8Array | string | undefined>;

async function answer(
  site: Site,
  { method = '', url = '/', headers }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const path = url.replace(/\?.*/, '').replace(/^\/host\/$/, '/host/index.html');
  const content = PUBLIC.test(path) ? await site(path, headers.origin) : undefined;
  if (method === 'OPTIONS') response.writeHead(204, HEADERS).end();
  else if (!['GET', 'HEAD'].includes(method))
    response.writeHead(405, { ...HEADERS, Allow: 'GET, HEAD, OPTIONS' }).end();
  else if (path === '/' || path === '/host') response.writeHead(302, { ...HEADERS, Location: '/host/' }).end();
  else if (!content) response.writeHead(404, HEADERS).end('Not found\n');
  else response.writeHead(200, { ...HEADERS, 'Content-Type': `${TYPES[extname(path)]}; charset=utf-8` }).end(content);
}

async function listen(site: Site, port: number): Promise<Server> {
  const server = createServer((request, response) => void answer(site, request, response));
  await once(server.listen(port, LOOPBACK), 'listening');
  return server;
}

/** `root` is the folder of the build. */
export async function runServe({ flags }: Invocation, terminal: Terminal, root: URL): Promise<void> {
  const port = asUsage(() => new Field(numberOf(flags.port) ?? USUAL_PORT, 'port').integer(0, 65_535));
  const pluginServer = flags['plugin-server'];
  if (pluginServer !== undefined && !(URL.canParse(pluginServer) && /^https?:\/\//i.test(pluginServer)))
    throw new UsageError('--plugin-server must be a URL, such as http://localhost:6002');
  const site: Site = async (path, pageOrigin) => {
    const built = await readFile(new URL(`.${path}`, root)).catch(() => undefined);
    if (path !== '/library.json') return built;
    if (pluginServer) return pluginLibrary([pluginServer]);
    return built?.toString() === pluginLibrary() ? pluginLibrary(pluginServersFor(pageOrigin)) : built;
  };
  const server = await listen(site, port).catch((cause: unknown) => {
    if (flags.port === undefined) return listen(site, 0);
    throw new Error(`port ${port} is in use or not allowed: choose another with --port`, { cause });
  });
  const { port: opened } = server.address() as AddressInfo;
  const origin = `http://${LOOPBACK}:${opened}`;
  terminal.say(`Host page: ${origin}/host/`);
  terminal.say(`Plugin:    ${origin}/index.js`);
  terminal.say(`Library:   ${origin}/library.json`);
  terminal.say("In WAM Studio, open a track's Fx window, and paste the library's URL under Settings, Library URL.");
  if (port !== 0 && opened !== port)
    terminal.say(`Port ${port} is in use. A project remembers the library's URL: to reopen one, use --port ${opened}.`);
}
