import { MAX_REFUSAL_BYTES, type Timers, isObject, parseBody } from '../../core';

/** How long a reply may take to show whether it is a refusal. A slower one is a stream. */
const PATIENCE_MS = 1000;
const MAY_BE_REFUSAL = /^$|^application\/(.+\+)?json|^text\/(plain|html)/;

/**
 * The text of a reply that may be a refusal, or nothing if it is a download or a stream. The reply
 * itself stays unread.
 */
export async function peek(response: Response, timers: Timers): Promise<string | undefined> {
  const { body, headers } = response;
  if (!body) return '';
  const isTooLarge = Number(headers.get('Content-Length')) > MAX_REFUSAL_BYTES;
  if (isTooLarge || !MAY_BE_REFUSAL.test(headers.get('Content-Type') ?? '')) return undefined;

  const reader = response.clone().body?.pipeThrough(new TextDecoderStream()).getReader();
  try {
    return reader && (await timers.within(PATIENCE_MS, readUntilTelling(reader)));
  } catch {
    return undefined;
  } finally {
    reader?.cancel().catch(() => undefined);
  }
}

/** Only JSON that is not yet whole is worth waiting for. Of a text, the first part tells. */
async function readUntilTelling(
  reader: ReadableStreamDefaultReader<string>,
): Promise<string | undefined> {
  let text = '';
  while (text.length <= MAX_REFUSAL_BYTES) {
    const { done, value = '' } = await reader.read();
    text += value;
    const isPartial = /^\s*([{[]|$)/.test(text) && !isObject(parseBody(text));
    if (done || !isPartial) return text;
  }
  return undefined;
}

/** On the server: the whole text of a reply that may go into the rendered page. */
export async function readForPage(response: Response): Promise<string | undefined> {
  const type = response.headers.get('Content-Type') ?? '';
  return MAY_BE_REFUSAL.test(type) ? response.clone().text() : undefined;
}
