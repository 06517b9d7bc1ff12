import { HttpHeaders, HttpRequest, HttpResponseBase } from '@angular/common/http';
import { lastValueFrom } from 'rxjs';
import { FakeNetwork } from './fake-network';

let script: string;

export async function loadWorkerScript() {
  script ??= await (await fetch('/ngx-bearer/refresh-worker.js')).text();
}

/**
 * Runs the real script of the refresh worker in this page, on the fake network and with no disk.
 * Returns a function that removes it.
 */
export function installWorker(network: FakeNetwork) {
  const call = async (url, { method, body, headers, credentials, signal }) => {
    const request = new HttpRequest(method, url, JSON.parse(body), {
      headers: new HttpHeaders(Object.fromEntries(headers)),
      responseType: 'text',
      withCredentials: credentials === 'include',
      keepalive: true,
    });
    const answer = lastValueFrom(network.handle(request)).catch((error) => error);
    const reply: HttpResponseBase = await Promise.race([answer, signal]);
    if (!reply?.status) throw new TypeError('Failed to fetch');
    const fields = reply.headers.keys().map((name) => [name, reply.headers.get(name)]);
    const text = async () => reply['body'] ?? reply['error'];
    return { status: reply.status, url, headers: fields, text };
  };
  const timeout = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
  let onMessage;
  const listen = (_, listener) => (onMessage = listener);
  new Function('addEventListener', 'fetch', 'AbortSignal', 'caches', script)(listen, call, {
    timeout,
  });

  const active = {
    postMessage: (data, ports) => onMessage({ data, ports, waitUntil: () => undefined }),
  };
  const find = async (scope) => ({ scope, active });
  const value = { register: (_, { scope }) => find(scope), getRegistration: find };
  Object.defineProperty(navigator, 'serviceWorker', { value, configurable: true });

  // A real channel would answer at a time that the fake clock knows nothing of.
  const { MessageChannel } = window;
  window.MessageChannel = class {
    port1: any = { close: () => undefined };
    port2 = { postMessage: (data) => this.port1.onmessage({ data }) };
  } as any;
  return () => {
    delete (navigator as any).serviceWorker;
    window.MessageChannel = MessageChannel;
  };
}
