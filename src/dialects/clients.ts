import type { AuthConfig } from 'ngx-bearer';
import type { BackendName } from './servers';
import { accessToken } from './access-token/contract';
import { blacklist } from './blacklist/contract';
import { blog } from './blog/contract';
import { cookie } from './cookie/contract';
import { koa } from './koa/contract';
import { mso } from './mso/contract';
import { raw } from './raw/contract';
import { redirect } from './redirect/contract';
import { redis } from './redis/contract';
import { singleSession } from './single-session/contract';
import { sliding } from './sliding/contract';

/** What a client adds to `apiUrl` to speak to each of the servers. */
export const clients: Record<BackendName, Partial<AuthConfig>> = {
  standard: {},
  'refresh-token': {},
  'refresh-cookie': { storage: 'memory', contract: { withCredentials: true } },
  blacklist: { contract: blacklist },
  sliding: { contract: sliding },
  cookie: { contract: cookie },
  redirect: { contract: redirect },
  redis: { contract: redis },
  'access-token': { contract: accessToken },
  mso: { contract: mso },
  raw: { contract: raw },
  'single-session': { contract: singleSession },
  koa: { contract: koa },
  blog: { contract: blog },
};
