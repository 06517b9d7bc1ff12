import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormsModule, type NgForm } from '@angular/forms';
import { HasPermission, isSessionError } from 'ngx-bearer';
import { finalize } from 'rxjs';
import { ApiList } from '../api-list';
import { LastSaved } from '../last-saved';

@Component({
  selector: 'app-drafts',
  imports: [ApiList, FormsModule, HasPermission],
  template: `
    <h1>Drafts</h1>
    <p class="lead">
      This page needs the role <code>editor</code>. Start a draft, then end the session in the lab:
      nothing is lost.
    </p>
    <p *hasPermission="'users.manage'; else own">You may publish for any author.</p>
    <ng-template #own><p>You may publish your own drafts.</p></ng-template>
    <form class="card draft" #form="ngForm" (ngSubmit)="save(form, list)" (input)="failure.set('')">
      <label for="title">Title</label>
      <input id="title" name="title" ngModel required />
      <label for="text">Text</label>
      <textarea id="text" name="text" rows="3" ngModel></textarea>
      @if (failure()) {
        <p class="error" role="alert">{{ failure() }}</p>
      }
      <div class="row">
        <span class="muted" role="status">
          @if (busy()) {
            Saving…
          } @else if (lastSaved.title()) {
            You last saved “{{ lastSaved.title() }}”.
          }
        </span>
        <button class="primary" type="submit" [attr.aria-disabled]="busy()">Save the draft</button>
      </div>
    </form>
    <app-api-list #list heading="In progress" url="api/drafts" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Drafts {
  private readonly http = inject(HttpClient);
  protected readonly lastSaved = inject(LastSaved);
  protected readonly busy = signal(false);
  protected readonly failure = signal('');

  protected save(form: NgForm, list: ApiList): void {
    const title: string = form.value.title?.trim();
    this.failure.set(title ? '' : 'Give the draft a title.');
    if (this.busy() || !title) return;
    this.busy.set(true);
    this.http
      .post('api/drafts', form.value)
      .pipe(finalize(() => this.busy.set(false)))
      .subscribe({
        next: () => {
          this.lastSaved.title.set(title);
          form.resetForm();
          list.reload();
        },
        // If the session has ended, the guards and the lock have dealt with it.
        error: (error: unknown) =>
          this.failure.set(isSessionError(error) ? '' : 'It was not saved. Try again.'),
      });
  }
}
