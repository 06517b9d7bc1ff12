// The service worker of withRefreshWorker(). It controls no page and intercepts nothing. It makes
// a refresh call for a page and keeps the reply, so that the reply outlives the page.

const CACHE = 'ngx-bearer-refresh';
const KEEP_MS = 7 * 24 * 60 * 60 * 1000;

/** The latest attempt of each storage key, as `{ attempt, reply }`. The reply is a promise. */
const latest = new Map();

/** Uses of the disk go one at a time, so that a removal can't overtake the write before it. */
let diskQueue = Promise.resolve();

const COMMANDS = { wake: removeExpired, ask, forget };

addEventListener('message', (event) => {
  const [port] = event.ports;
  const command = COMMANDS[event.data?.command];
  if (command) event.waitUntil(command(event.data).then((result) => port?.postMessage(result)));
});

/** Resolves with the reply, or with `null` if the server gave none. One attempt makes one call. */
function ask(message) {
  const { key, attempt } = message;
  if (latest.get(key)?.attempt !== attempt) {
    const entry = { attempt };
    latest.set(key, entry);
    entry.reply = keptOrNewReply(message, () => latest.get(key) === entry);
  }
  return latest.get(key).reply;
}

async function keptOrNewReply({ key, attempt, request, timeoutMs, mayUseDisk }, isWanted) {
  const kept = await onDisk(async (cache) => (await cache.match(urlOf(key)))?.json());
  if (kept?.attempt === attempt && !isExpired(kept)) return kept.reply;

  const reply = await call(request, timeoutMs);
  if (!isWanted()) return reply;
  // An outage spends no token, and the next try must reach the server.
  if (!reply || reply.status === 408 || reply.status === 429 || reply.status >= 500) {
    latest.delete(key);
  } else if (mayUseDisk) {
    // The browser stops an idle worker, and its memory goes with it.
    await onDisk((cache) =>
      cache.put(urlOf(key), new Response(JSON.stringify({ attempt, reply }))),
    );
  }
  return reply;
}

async function call({ url, ...init }, timeoutMs) {
  try {
    const response = await fetch(url, { ...init, signal: AbortSignal.timeout(timeoutMs) });
    return {
      status: response.status,
      url: response.url,
      headers: Object.fromEntries(response.headers),
      body: await response.text(),
      receivedAt: Date.now(),
    };
  } catch {
    return null;
  }
}

/** Drops the reply to one attempt or, if none is named, whatever is kept under the key. */
function forget({ key, attempt }) {
  const isMeant = (entry) => !attempt || entry?.attempt === attempt;
  if (isMeant(latest.get(key))) latest.delete(key);
  return onDisk(async (cache) => {
    if (isMeant(await (await cache.match(urlOf(key)))?.json())) await cache.delete(urlOf(key));
  });
}

function removeExpired() {
  return onDisk(async (cache) => {
    for (const request of await cache.keys()) {
      if (isExpired(await (await cache.match(request)).json())) await cache.delete(request);
    }
  });
}

function isExpired({ reply }) {
  return Date.now() - reply.receivedAt > KEEP_MS;
}

/** Resolves with nothing if the disk is full or denied: the reply is then kept in memory alone. */
function onDisk(use) {
  diskQueue = diskQueue.then(async () => use(await caches.open(CACHE))).catch(() => undefined);
  return diskQueue;
}

function urlOf(key) {
  return registration.scope + encodeURIComponent(`key-${key}`);
}
