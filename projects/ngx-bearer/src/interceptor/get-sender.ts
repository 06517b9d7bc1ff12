import { InjectionToken, inject } from '@angular/core';
import { READ_SETTINGS } from '../config/settings';
import { RequestSender } from './request-sender';

/** Call it in an injection context. It gives nothing while the config can't be read. */
export const GET_SENDER = new InjectionToken<() => RequestSender | undefined>(
  ngDevMode ? 'provideAuth()' : '',
);

/** A request may come while the app is still loading what its config function reads. */
export function senderOnceConfigured(): () => RequestSender | undefined {
  const readSettings = inject(READ_SETTINGS);
  let sender: RequestSender | undefined;
  return () => {
    if (sender) return sender;
    try {
      readSettings();
    } catch (error) {
      if (ngDevMode) {
        console.warn(
          `ngx-bearer: a request went without a token, since the config can't be read yet. ${error}`,
        );
      }
      return undefined;
    }
    return (sender = inject(RequestSender));
  };
}
