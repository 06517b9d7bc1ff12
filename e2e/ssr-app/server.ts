import { createServer, request as forward } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import {
  AngularNodeAppEngine,
  createNodeRequestHandler,
  isMainModule,
  writeResponseToNodeResponse,
} from '@angular/ssr/node';
import sirv from 'sirv';

const engine = new AngularNodeAppEngine();

export const reqHandler = createNodeRequestHandler(async (request, response) => {
  const page = await engine.handle(request);
  if (page) await writeResponseToNodeResponse(page, response);
  else response.writeHead(404).end();
});

if (isMainModule(import.meta.url)) {
  const files = sirv(fileURLToPath(new URL('../browser', import.meta.url)), { extensions: [] });
  const server = createServer((request, response) => {
    const { url = '', method, headers } = request;
    if (!/^\/(api|second)\//.test(url))
      return files(request, response, () => void reqHandler(request, response));
    request.pipe(
      forward(new URL(url, process.env['API_URL']), { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode!, reply.headers)),
      ).on('error', () => response.destroy()),
    );
  }).listen(0, '127.0.0.1', () =>
    process.stdout.write(`${(server.address() as AddressInfo).port}\n`),
  );
}
