import { runInInjectionContext } from '@angular/core';
import { AuthFeature } from 'ngx-bearer';
import { AccountContract, provideAccount } from 'ngx-bearer/account';
import { FakeNetwork } from './fake-network';
import { settle } from './fake-clock';
import { track } from './outcomes';
import { Tab } from './tab';

/** Gives a tab an account contract. */
export const withAccount = (contract?: AccountContract): AuthFeature => ({
  providers: [provideAccount(contract) as any],
});

export const inTab = <T>(tab: Tab, make: () => T) => runInInjectionContext(tab.injector, make);

/** Answers a command's calls in their order, and gives what it resolves with. */
export async function answered<T>(
  network: FakeNetwork,
  command: Promise<T>,
  ...replies: [status: number, body?: unknown][]
) {
  const outcome = track(command);
  await settle();
  for (const [status, body] of replies) await network.open().at(-1)!.reply(status, body);
  await settle();
  return outcome.value;
}

/** What was sent, as lines of method, URL and body. */
export const linesOf = (network: FakeNetwork, from = 0) =>
  network.all
    .slice(from)
    .map(({ request }) =>
      `${request.method} ${request.urlWithParams} ${request.serializeBody() ?? ''}`.trim(),
    );
