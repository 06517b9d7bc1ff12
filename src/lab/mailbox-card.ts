import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Router, RouterLink } from '@angular/router';
import { ServerView } from './server-view';

const SHOWN = 4;

@Component({
  selector: 'app-mailbox-card',
  imports: [RouterLink],
  template: `
    <h3>Mailbox</h3>
    <div aria-live="polite">
      @for (mail of mails(); track mail.link) {
        <p>
          <a [routerLink]="mail.url">{{ mail.subject }}</a>
          <span class="muted"> to {{ mail.to }}</span>
        </p>
      } @empty {
        <p class="muted">
          No mail yet. Sign up, or forget the password of editor&#64;example.test.
        </p>
      }
    </div>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MailboxCard {
  private readonly router = inject(Router);
  private readonly view = inject(ServerView);
  protected readonly mails = computed(() =>
    this.view
      .mails()
      .slice(-SHOWN)
      .reverse()
      .map((mail) => ({ ...mail, url: this.router.parseUrl(mail.link) })),
  );
}
