import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, inject, linkedSignal } from '@angular/core';
import { AuthService } from 'ngx-bearer';
import { type MockUser, demoUsers } from 'ngx-bearer/msw';
import { firstValueFrom } from 'rxjs';
import { OFFERS } from '../app/offers';
import { breakStore } from './break-store';
import { BACKEND, chooseIdleTime, isIdleTimeShort } from './chosen-backend';
import { ServerView } from './server-view';
import { StoryPlayer } from './stories/story-player';

const BURST = 20;
const HICCUP_MS = 2000;

@Component({
  selector: 'app-controls-card',
  templateUrl: './controls-card.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ControlsCard {
  private readonly http = inject(HttpClient);
  private readonly backend = inject(BACKEND);
  private readonly server = this.backend.server;
  private readonly dialect = this.backend.dialect;
  private readonly view = inject(ServerView);
  private readonly player = inject(StoryPlayer);

  protected readonly auth = inject(AuthService);
  protected readonly settings = this.view.settings;
  /** A line is true of one state of the user and the server, and goes with that. */
  protected readonly outcome = linkedSignal({
    source: () => [this.auth.userId(), this.auth.isLocked(), this.settings(), this.player.story()],
    computation: () => '',
  });
  /** Most trouble needs a live session, and a server that answers. */
  protected readonly canAct = computed(
    () => this.auth.isAuthenticated() && !this.auth.isLocked() && !this.settings().outage,
  );
  protected readonly isIdleTimeShort = isIdleTimeShort();
  protected readonly presets = inject(OFFERS).roles.length ? demoUsers : [];
  protected readonly defaultLifetimeMs = this.dialect.rules?.lifetimeMs ?? 1_800_000;
  /** A cookie session asks "who am I" where a token is refreshed. */
  protected readonly renewalPath = (this.dialect.csrf ? this.dialect.profile : this.dialect.refresh)
    ?.path;
  protected readonly lifetimes = this.dialect.csrf ? [] : [5, 20, 120];

  protected async sendBurst(): Promise<void> {
    this.outcome.set(`Sending ${BURST} requests…`);
    const results = await Promise.allSettled(
      Array.from({ length: BURST }, () => firstValueFrom(this.http.get('api/notes'))),
    );
    this.outcome.set(
      `${results.filter(({ status }) => status === 'fulfilled').length} of ${BURST} requests succeeded.`,
    );
  }

  protected async expire(): Promise<void> {
    await this.server.expire();
    if (this.dialect.csrf)
      return this.outcome.set('The session has expired. The next request finds out.');
    this.outcome.set(
      this.dialect.rules?.refreshTokens
        ? 'The server has expired the token. Send requests to see one refresh serve them all.'
        : 'The server has expired the token. This backend can’t renew an expired one, so the next request ends the session. Try “refresh-token” to see it recover.',
    );
  }

  protected async revoke(): Promise<void> {
    await this.server.revoke();
    this.outcome.set('The server has revoked the sign-in. The next request finds out.');
  }

  /** Like `revoke`, and a request finds out at once. */
  protected async endSession(): Promise<void> {
    await this.server.revoke();
    await this.whoAmI();
    this.outcome.set(
      `The server has ended the session.${this.auth.isLocked() ? ' The page is locked until you are back.' : ''}`,
    );
  }

  protected async toggleOutage(): Promise<void> {
    const down = !this.settings().outage;
    await this.server.setOutage(down ? 503 : null);
    await this.view.look();
    this.outcome.set(
      down
        ? 'The server is down. Requests fail, and nobody is signed out for it.'
        : 'The server is back.',
    );
  }

  protected async blockRefresh(path: string): Promise<void> {
    this.backend.blockOnce(path);
    this.outcome.set('A firewall answers the refresh with a page of its own…');
    this.outcome.set(
      (await this.renew())
        ? 'The firewall was doubted, and the second try worked.'
        : 'The server itself did not renew the session.',
    );
  }

  protected async breakStore(): Promise<void> {
    breakStore(HICCUP_MS);
    await this.renew();
    this.outcome.set(
      'IndexedDB is down for two seconds. The session stays, and is saved after that.',
    );
  }

  protected async setLifetime(ms: string): Promise<void> {
    await this.server.setLifetime(Number(ms));
    await this.view.look();
    this.outcome.set(
      (await this.renew())
        ? 'The token has the new lifetime.'
        : 'The next token has the new lifetime.',
    );
  }

  protected async becomeLike(model: MockUser): Promise<void> {
    const username = await this.whoAmI();
    if (!username) return this.outcome.set('The server does not know who you are. Sign in again.');

    await this.server.setRoles(username, model.roles ?? [], model.permissions);
    const applied = this.dialect.rules?.liveRights
      ? await this.auth.reloadUser().then(
          () => true,
          () => false,
        )
      : await this.renew();
    this.outcome.set(
      applied
        ? `Your roles are now: ${this.auth.roles().join(', ') || 'none'}.`
        : 'The new roles count from your next sign-in.',
    );
  }

  protected toggleIdleTime(): void {
    chooseIdleTime(this.isIdleTimeShort ? 'long' : 'short');
  }

  protected async reset(): Promise<void> {
    await this.server.setOutage(null);
    await this.auth.logout();
    await this.backend.reset();
    if (this.isIdleTimeShort) return chooseIdleTime('long');
    await this.view.look();
    this.outcome.set('The accounts, passwords, roles and drafts are as they were at first.');
  }

  protected openTab(): void {
    window.open(location.href, '_blank', 'noopener');
  }

  private whoAmI(): Promise<string | undefined> {
    return firstValueFrom(this.http.get<{ username: string }>('api/whoami')).then(
      ({ username }) => username,
      () => undefined,
    );
  }

  private renew(): Promise<boolean> {
    return this.auth.refresh().then(
      () => true,
      () => false,
    );
  }
}
