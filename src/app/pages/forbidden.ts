import { ChangeDetectionStrategy, Component, computed, inject, untracked } from '@angular/core';
import { RouterLink } from '@angular/router';
import { AuthService } from 'ngx-bearer';
import { OFFERS } from '../offers';

@Component({
  selector: 'app-forbidden',
  imports: [RouterLink],
  template: `
    <h1>Forbidden</h1>
    @switch (auth.status()) {
      @case ('signed-in') {
        @if (!offers.roles.length) {
          <p class="lead">That page needs a role, and this backend has none.</p>
        } @else if (rolesThen() === roles()) {
          <p class="lead">You are signed in, but that page needs a role that you do not have.</p>
        } @else {
          <p class="lead">Your roles have changed since. Try that page again.</p>
        }
        <a routerLink="/profile">See your roles</a>
      }
      @case ('signed-out') {
        <p class="lead">You are signed out. Sign in with an account that has the role.</p>
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Forbidden {
  protected readonly auth = inject(AuthService);
  protected readonly offers = inject(OFFERS);
  protected readonly roles = computed(() => this.auth.roles().join());
  /** After a reload, the roles are known only once the session is restored. */
  protected readonly rolesThen = computed(
    () => this.auth.isAuthenticated() && untracked(this.roles),
  );
}
