import type { Provider } from '@angular/core';

/** An optional part of `provideAuth`, made by one of the `with…` functions. */
export interface AuthFeature {
  readonly providers: Provider[];
}
