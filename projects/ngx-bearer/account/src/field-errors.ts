import { HttpErrorResponse } from '@angular/common/http';
import { AuthError, type Wire } from 'ngx-bearer';

/** The messages for each field. A nested name is joined with dots. */
export type FieldErrors = Readonly<Record<string, readonly string[]>>;

type Found = [name: string, message: unknown];

/** Under these names, a message is about the whole form. */
const NO_FIELD =
  /^(\$?|base|__all__|non_field_errors|_errors|formErrors|detail|messages?|errors?)$/;
const MAX_DEPTH = 10;

/**
 * Finds the messages for single fields in an `AuthError`, an `HttpErrorResponse` or a `Reply`. It
 * knows the shapes of the usual backends, and gives `{}` if there are none.
 */
export function fieldErrorsOf(error: unknown): FieldErrors {
  const body: Wire = bodyOf(error);
  return group(isObject(body) ? inBody(body) : []);
}

/** The same errors under a form's own names. */
export function withFormNames(
  errors: FieldErrors,
  { reply, serverMessage }: AuthError,
  fieldOf?: (name: string) => string | undefined,
): FieldErrors {
  const found = Object.entries(errors).flatMap(([name, messages]) =>
    messages.map((message): Found => [fieldOf?.(name) ?? name, message]),
  );
  const code: unknown = reply?.body?.code;
  const byCode = !found.length && code !== undefined && fieldOf?.(`${code}`);
  return group(byCode ? [[byCode, serverMessage]] : found);
}

function bodyOf(error: Wire): Wire {
  if (error instanceof AuthError) return error.reply?.body;
  const body: unknown = error instanceof HttpErrorResponse ? error.error : error?.body;
  // The library's own failure is no reply.
  if (body instanceof Error) return undefined;
  try {
    return typeof body === 'string' ? JSON.parse(body) : body;
  } catch {
    return undefined;
  }
}

function inBody(body: Wire): Found[] {
  const { errors, error, detail, message, issues } = body;
  const listed: Wire = [
    body.fieldErrors ?? errors?.fieldErrors ?? error?.fieldErrors,
    errors ?? body['invalid-params'] ?? issues ?? error?.issues,
    detail,
  ].find(isObject);
  if (Array.isArray(listed)) return listed.flatMap(inItem);
  // ASP.NET names a field as its class does.
  if (listed && body.title) return inMap(listed, true).map(([name, text]) => [lowered(name), text]);
  if (listed && listed !== detail) return inMap(listed, true);
  if (Array.isArray(message) && body.statusCode) return message.map(inSentence);
  return typeof message === 'string' ? inMarks(message) : inMap(body, false);
}

/** One entry of a list, which says what it is about. */
function inItem(item: Wire): Found[] {
  if (!isObject(item)) return [];
  const pointer: unknown = item.pointer ?? item.source?.pointer;
  const place: unknown =
    typeof pointer === 'string'
      ? pointer.replace(/^#?\/(data\/attributes\/)?/, '').split('/')
      : (item.loc?.slice?.(1) ?? item.field ?? item.param ?? item.path ?? item.name);
  const message: unknown =
    item.defaultMessage ?? item.message ?? item.msg ?? item.detail ?? item.reason;
  return [[[place ?? ''].flat().join('.'), message]];
}

/** @param takesText - A text alone is a message too. In a bare body, it may be any field of the reply. */
function inMap(value: Wire, takesText: boolean, path: string[] = []): Found[] {
  const name = path.join('.');
  if (typeof value === 'string') return takesText ? [[name, value]] : [];
  if (!isObject(value) || path.length > MAX_DEPTH || NO_FIELD.test(path.at(-1) ?? '-')) return [];
  const own: unknown = path.length ? (value.msg ?? value.message) : undefined;
  if (takesText && typeof own === 'string') return [[name, own]];
  return Object.entries<Wire>(value).flatMap(([key, item]): Found[] =>
    Array.isArray(value) && (typeof item === 'string' || typeof item?.message === 'string')
      ? [[name, item.message ?? item]]
      : inMap(item, takesText, [...path, key]),
  );
}

/** NestJS begins each message with its field. */
function inSentence(message: unknown): Found {
  return [/^(?:property |each value in )?([a-z_][\w.]*) /.exec(`${message}`)?.[1] ?? '', message];
}

/** As in `[body.email] Invalid; [body.name] Required`. */
function inMarks(message: string): Found[] {
  const parts = message.split(/[;,]?\s*\[(?:body|query)\.([\w.]+)]\s*/).slice(1);
  return parts.flatMap((name, index): Found[] => (index % 2 ? [] : [[name, parts[index + 1]]]));
}

function lowered(name: string): string {
  return name.replace(/^\$\./, '').replace(/(^|\.)[A-Z]/g, (start) => start.toLowerCase());
}

function group(found: Found[]): FieldErrors {
  const errors = new Map<string, string[]>();
  for (const [given, message] of found) {
    const name = given.replace(/\[(\w+)]/g, '.$1');
    if (typeof message !== 'string' || !message || NO_FIELD.test(name)) continue;
    errors.set(name, [...(errors.get(name) ?? []), message]);
  }
  return Object.fromEntries(errors);
}

function isObject(value: unknown): boolean {
  return !!value && typeof value === 'object';
}
