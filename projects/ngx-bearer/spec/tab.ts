import { HttpClient } from '@angular/common/http';
import { EnvironmentInjector } from '@angular/core';
import { AuthEvent, AuthService } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';
import { FakeNetwork } from './fake-network';
import { LOGIN, grant } from './grants';
import { track } from './outcomes';

/** One running copy of an app. */
export class Tab {
  readonly auth: AuthService<any>;
  readonly http: HttpClient;
  readonly events: string[] = [];

  constructor(
    readonly injector: EnvironmentInjector,
    readonly network: FakeNetwork,
  ) {
    this.auth = injector.get(AuthService);
    this.http = injector.get(HttpClient);
    this.auth.events$.subscribe((event: AuthEvent) =>
      this.events.push('reason' in event ? `signed-out:${event.reason}` : event.type),
    );
  }

  get(url = '/api/data', options: object = {}) {
    return track(firstValueFrom(this.http.get<any>(url, options)));
  }

  async login(
    body: unknown = grant(1),
    options?: { remember?: boolean },
    headers?: Record<string, string>,
  ) {
    const done = this.auth.login({ username: 'editor', password: 'secret' }, options);
    await this.network.one(LOGIN).reply(200, body, headers);
    await done;
    this.events.length = 0;
  }

  /** A login that the server answers as given, and its error, if any. */
  async loginError(status: number, body?: unknown) {
    const outcome = track(this.auth.login({ username: 'editor', password: 'secret' }));
    await this.network.one(LOGIN).reply(status, body);
    return outcome.error;
  }

  close() {
    if (!this.injector.destroyed) this.injector.destroy();
  }
}
