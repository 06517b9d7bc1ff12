import { InjectionToken } from '@angular/core';
import type { AuthRole } from 'ngx-bearer';

/** What the backend has. An app with one backend would not need to ask. */
export interface Offers {
  roles: readonly AuthRole[];
  /** The account's pages, passkeys and the provider's login. */
  accounts: boolean;
}

export const OFFERS = new InjectionToken<Offers>('Offers', {
  factory: () => ({ roles: ['admin', 'editor', 'viewer'], accounts: true }),
});
