import { HttpErrorResponse, type HttpHeaders, type HttpResponseBase } from '@angular/common/http';
import type { Reply } from '../contract/auth-contract';
import { tryOrUndefined } from '../contract/try-or-undefined';
import { isObject } from '../contract/parse-body';

// Dev mode only.

/** How an auth call passed our interceptor. */
interface Trace {
  url?: string;
  /** The last event or error that came back to it. */
  atInterceptor?: unknown;
}

export const WRONG_ORDER =
  'List authInterceptor last: provideHttpClient(withInterceptorsFromDi(), withInterceptors([yours, authInterceptor])).';

/** By the reply's headers, which are the one object that a response and its `Reply` share. */
const stories = /* @__PURE__ */ new WeakMap<HttpHeaders, { url: string; cause: string }>();

/** Notes where a call went and why it may have failed, for `describeReply`. */
export function explainCall(
  { url, atInterceptor, atCaller, asked }: Trace & { atCaller: unknown; asked: string },
  answer: HttpResponseBase,
): void {
  if (!url && answer.status) {
    console.warn(
      'ngx-bearer: requests will carry no token. Add provideHttpClient(withInterceptors([authInterceptor])) beside provideAuth().',
    );
  }
  const called = withoutQuery(answer.url ?? url ?? asked);
  const path = withoutQuery(asked);
  // The browser, too, puts an origin in front of a relative URL.
  const isPrefixed = /^https?:/.test(path)
    ? called !== path && called.endsWith(path)
    : !!url && resolved(url) !== resolved(asked);
  const causes = [
    !answer.status && whyNoAnswer(atInterceptor ?? atCaller, !!url),
    isPrefixed &&
      `An interceptor has changed the URL from ${path}. If it should not, set skipInterceptors: true, or let it pass a request for which isAuthCall() is true.`,
  ];
  stories.set(answer.headers, { url: called, cause: causes.filter(Boolean).join(' ') });
}

/** Names keys, and never a value. */
export function describeReply(reply: Reply): string {
  const { url, cause = '' } = stories.get(reply.headers) ?? {};
  const what = reply.status ? describeBody(reply) : 'no answer';
  return `HTTP ${reply.status}, ${what}. ${url ? `The call went to ${url}.` : ''} ${cause}`.trim();
}

function whyNoAnswer(last: unknown, reachedOurs: boolean): string {
  if (last instanceof HttpErrorResponse) {
    return 'There is no network, or CORS refused the call.';
  }
  const isEvent = typeof (last as { type?: unknown })?.type === 'number';
  if (!last || isEvent) return 'It timed out, or an interceptor after ours swallowed the answer.';
  return reachedOurs
    ? `An interceptor after ours replaced the answer with an error of its own. ${WRONG_ORDER}`
    : 'An interceptor threw an error of its own, and authInterceptor did not see the call.';
}

function resolved(url: string): string {
  return tryOrUndefined(() => new URL(url, document.baseURI).href) ?? url;
}

/** A query may hold a password. */
function withoutQuery(url: string): string {
  return url.split(/[?#]/)[0];
}

/** Says what a body is like, for a dev-mode message. It names keys and never values. */
function describeBody({ body }: Reply): string {
  if (body === null) return 'an empty body';
  if (!isObject(body)) {
    if (/^</.test(`${body}`)) return 'an HTML page';
    return /^[{[]/.test(`${body}`) ? 'malformed JSON' : 'plain text';
  }
  const keys = Object.entries(body).flatMap(([key, value]) =>
    isObject(value) && !Array.isArray(value)
      ? Object.keys(value).map((inner) => `${key}.${inner}`)
      : key,
  );
  return `JSON with the keys: ${keys.slice(0, 30).join(', ') || '(none)'}`;
}
