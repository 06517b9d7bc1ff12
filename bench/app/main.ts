import { firstPage, storeSessions } from './first-page';
import { largeLogin, manyRefreshes, manyWaiting } from './growth';
import { parallelClient } from './parallel';
import { perFetch } from './per-fetch';
import { perRequest } from './per-request';

Object.assign(window, {
  bench: {
    perRequest,
    perFetch,
    storeSessions,
    firstPage,
    parallelClient,
    manyWaiting,
    manyRefreshes,
    largeLogin,
  },
});
