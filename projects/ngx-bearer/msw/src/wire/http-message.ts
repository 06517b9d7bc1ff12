import type { MockDialect, MockFields } from './dialect';

export async function readFields(request: Request, encoding = 'json'): Promise<MockFields> {
  const type = request.headers.get('Content-Type') ?? '';
  const text = await request.clone().text();
  if (encoding === 'form') {
    return type.includes('x-www-form-urlencoded')
      ? Object.fromEntries(new URLSearchParams(text))
      : {};
  }
  try {
    return type.includes('json') ? { ...JSON.parse(text) } : {};
  } catch {
    return {};
  }
}

/** The token in the dialect's header. A wrong scheme is left on, and makes the token invalid. */
export function readHeader(request: Request, { header }: MockDialect): string | undefined {
  const value = (header && request.headers.get(header.name)) || undefined;
  if (!value || !header?.scheme) return value;
  const [scheme, ...rest] = value.split(' ');
  return scheme.toLowerCase() === header.scheme.toLowerCase() ? rest.join(' ') : `? ${value}`;
}

/** A copy, since the headers of a response may be immutable. */
export function withHeaders(response: Response, headers: Record<string, string>): Response {
  const copy = new Response(response.body, response);
  for (const [name, value] of Object.entries(headers)) copy.headers.append(name, value);
  return copy;
}
