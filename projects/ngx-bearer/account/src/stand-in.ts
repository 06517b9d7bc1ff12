import type { Wire } from 'ngx-bearer';

/** For test doubles. If one is provided, it takes the place of the contract and the server. */
export abstract class AccountStandIn {
  /** Takes the place of the call with this name, such as `signUp`, `totp.begin` or `passkeys.add`. */
  abstract answer(name: string, fields: Wire): Promise<Wire>;
}
