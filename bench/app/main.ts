import { firstPage, storeSessions } from './first-page';
import { manyRefreshes, manyWaiting } from './growth';
import { parallelClient } from './parallel';
import { perRequest } from './per-request';

Object.assign(window, {
  bench: { perRequest, storeSessions, firstPage, parallelClient, manyWaiting, manyRefreshes },
});
