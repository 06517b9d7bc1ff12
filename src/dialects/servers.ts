import { standardDialect } from 'ngx-bearer/msw';
import type { DialectServer } from './dialect-server';
import { accessToken } from './access-token/server';
import { blacklist } from './blacklist/server';
import { blog } from './blog/server';
import { cookie } from './cookie/server';
import { koa } from './koa/server';
import { mso } from './mso/server';
import { raw } from './raw/server';
import { redirect } from './redirect/server';
import { redis } from './redis/server';
import { singleSession } from './single-session/server';
import { sliding } from './sliding/server';

/** The three standard modes and the eleven dialects. */
export const servers = {
  standard: standardDialect(),
  'refresh-token': standardDialect('refresh-token'),
  'refresh-cookie': standardDialect('cookie'),
  blacklist,
  sliding,
  cookie,
  redirect,
  redis,
  'access-token': accessToken,
  mso,
  raw,
  'single-session': singleSession,
  koa,
  blog,
} satisfies Record<string, DialectServer>;

export type BackendName = keyof typeof servers;
