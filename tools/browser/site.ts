// A static web server on loopback, for tests and benchmarks. Each one is an origin of its own.
import { EventEmitter, once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';

const TYPES: Partial<Record<string, string>> = {
  '.js': 'text/javascript',
  '.html': 'text/html',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.css': 'text/css',
};
const BLANK_PAGE =
  '<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,"><body style="margin:0"><main></main></body></html>';

export interface Site {
  readonly origin: string;
  /** Content by its path, which is served before the folders. */
  readonly files: Map<string, string | Uint8Array>;
  /** Resolves with what a page has posted to `path`, or next posts to it. */
  posted(path: string): Promise<string>;
  close(): void;
}

/** `folders` maps the beginning of a path to the folder that it is served from. `/index.html` is a blank page. */
export async function serveSite(
  folders: Readonly<Record<string, string>>,
  headers: Readonly<Record<string, string>> = {},
): Promise<Site> {
  const files = new Map<string, string | Uint8Array>([['/index.html', BLANK_PAGE]]);
  const contentOf = async (path: string): Promise<string | Uint8Array | undefined> => {
    const prefix = Object.keys(folders).find((each) => path.startsWith(each));
    return (
      files.get(path) ?? (prefix && readFile(join(folders[prefix], path.slice(prefix.length))).catch(() => undefined))
    );
  };
  const [posts, arrivals] = [new Map<string, Promise<string>>(), new EventEmitter()];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? '', 'http://127.0.0.1');
    if (request.method === 'POST') {
      const body = text(request).finally(() => response.end());
      posts.set(pathname, body);
      return void arrivals.emit(pathname);
    }
    const type = TYPES[extname(pathname)] ?? 'application/octet-stream';
    void contentOf(pathname).then((content) =>
      response
        .writeHead(content ? 200 : 404, { 'Content-Type': type, 'Access-Control-Allow-Origin': '*', ...headers })
        .end(content),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    files,
    async posted(path): Promise<string> {
      if (!posts.has(path)) await once(arrivals, path);
      return posts.get(path) ?? '';
    },
    close: () => server.close().closeAllConnections(),
  };
}

/** A TypeScript module with its imports, as one script for a page or a worklet. */
export async function bundleScript(entry: string, format: 'esm' | 'iife' = 'esm'): Promise<string> {
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, format, target: 'es2022', write: false });
  return outputFiles[0].text;
}
