import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type RequestListener, createServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { getResponse } from 'msw';
import sirv from 'sirv';
import { createBackend } from '../../src/backend/create-backend';

/** Starts servers on 127.0.0.1, and stops them all. */
export class Servers {
  private readonly stops: (() => unknown)[] = [];

  /** With a key and a certificate, it speaks HTTPS. */
  async listen(listener: RequestListener, tls?: { key: Buffer; cert: Buffer }) {
    const server = tls ? createHttpsServer(tls, listener) : createServer(listener);
    server.listen(0, '127.0.0.1');
    await once(server, 'listening');
    this.stops.push(() => server.close().closeAllConnections());
    return `http${tls ? 's' : ''}://127.0.0.1:${(server.address() as any).port}`;
  }

  /** Plain files, with no fallback for deep links. */
  async files(folder: string, prefix = '') {
    const serve = sirv(folder, { dev: true });
    const origin = await this.listen((request, response) => {
      if (!request.url!.startsWith(`${prefix}/`)) return response.writeHead(404).end();
      request.url = request.url!.slice(prefix.length);
      Object.assign(request, { originalUrl: request.url });
      serve(request, response);
    });
    return `${origin}${prefix}/`;
  }

  /** The mock server's handlers behind real HTTP, with CORS and real cookies. */
  async backend(name, options = {}) {
    const { server, handlers } = createBackend(name, { apiUrl: '/api', logSize: 1e6, ...options });
    const api = {
      server,
      apiUrl: '',
      /** Runs before a request is handled. It may hold it for ever. */
      before: (() => undefined) as (request: Request) => unknown,
      /** Runs once a request has been handled, before its reply is sent. */
      after: (() => undefined) as (request: Request) => unknown,
      /** More headers for a reply. */
      headers: (() => undefined) as (request: Request) => Record<string, string> | undefined,
      /** Answers a request that no route is for. */
      fallback: (async () => new Response(null, { status: 404 })) as (
        request: Request,
      ) => Promise<Response>,
      count: async (call: string, outcome?: string) =>
        (await server.calls()).filter(
          (entry) => entry.call === call && (outcome ?? entry.outcome) === entry.outcome,
        ).length,
    };
    const origin = await this.listen(async (incoming, outgoing) => {
      if (allowCors(incoming, outgoing)) return;
      const body = await buffer(incoming);
      const headers = {
        ...(incoming.headers as Record<string, string>),
        'x-forwarded-for': incoming.socket.remoteAddress!,
      };
      const request = new Request(origin + incoming.url, {
        method: incoming.method,
        headers,
        body: body.length ? body : null,
      });
      await api.before(request);
      const response = (await getResponse(handlers, request)) ?? (await api.fallback(request));
      await api.after(request);
      if (response.type === 'error') return outgoing.destroy();
      response.headers.forEach((value, header) => outgoing.appendHeader(header, value));
      outgoing
        .writeHead(response.status, api.headers(request))
        .end(Buffer.from(await response.arrayBuffer()));
    });
    api.apiUrl = `${origin}/api`;
    return api;
  }

  /** Starts a program whose first line of output is the port that it listens on, or holds its URL. */
  async launch(command: string, args: string[], env = {}, { forks = false } = {}) {
    const child: ChildProcess = spawn(command, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
      detached: forks,
    });
    this.stops.push(() => (forks ? process.kill(-child.pid!) : child.kill()));
    for await (const line of createInterface(child.stdout!)) {
      const port = /(?:^|127\.0\.0\.1:)(\d+)(?![:.\d-])/.exec(line)?.[1];
      if (port) return `http://127.0.0.1:${port}`;
      console.log(line);
    }
    throw new Error(`${args[0]} did not start. CONTRIBUTING.md lists what it needs.`);
  }

  stop() {
    this.stops.splice(0).forEach((stop) => stop());
  }
}

/** Returns true if the request was a preflight, and is answered. */
export function allowCors({ headers, method }, response) {
  if (!headers.origin) return false;
  response.setHeader('Access-Control-Allow-Origin', headers.origin);
  response.setHeader('Access-Control-Allow-Credentials', 'true');
  if (method !== 'OPTIONS') return false;
  response
    .writeHead(204, {
      'Access-Control-Allow-Headers': headers['access-control-request-headers'] ?? '',
      'Access-Control-Max-Age': 600,
    })
    .end();
  return true;
}
