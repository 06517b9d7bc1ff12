import type { HttpRequest } from '@angular/common/http';
import { InjectionToken } from '@angular/core';
import type { Events } from './reply-reader';

/** Wraps a request under `apiUrl`. Each subscription to `sending$` sends it anew. */
export type RequestWrapper = (sending$: Events, request: HttpRequest<unknown>) => Events;

/** A multi token. Where features plug into the app's requests. */
export const REQUEST_WRAPPERS = new InjectionToken<RequestWrapper[]>(
  ngDevMode ? 'RequestWrappers' : '',
);
