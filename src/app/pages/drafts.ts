import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { HasPermission } from 'ngx-bearer';
import { finalize } from 'rxjs';
import { ApiList } from '../api-list';
import { LastSaved } from '../last-saved';
import { type Draft, UnsavedDraft } from '../unsaved-draft';

@Component({
  selector: 'app-drafts',
  imports: [ApiList, HasPermission, ReactiveFormsModule],
  template: `
    <h1>Drafts</h1>
    <p class="lead">
      This page needs the role <code>editor</code>. Start a draft, then end the session in the lab:
      nothing is lost.
    </p>
    <p *hasPermission="'users.manage'; else own">You may publish for any author.</p>
    <ng-template #own><p>You may publish your own drafts.</p></ng-template>
    <form class="card draft" [formGroup]="form" (ngSubmit)="save(list)">
      <label for="title">Title</label>
      <input id="title" name="title" formControlName="title" />
      <label for="text">Text</label>
      <textarea id="text" name="text" rows="3" formControlName="text"></textarea>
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
  private readonly unsaved = inject(UnsavedDraft);
  /** A second click may come after the save, and find the form empty. */
  private isJustSaved = false;
  protected readonly form = inject(NonNullableFormBuilder).group(this.unsaved.read());
  protected readonly lastSaved = inject(LastSaved);
  protected readonly busy = signal(false);
  protected readonly failure = signal('');

  constructor() {
    this.form.valueChanges.subscribe(() => {
      this.isJustSaved = false;
      this.failure.set('');
      this.unsaved.keep(this.form.getRawValue());
    });
  }

  protected save(list: ApiList): void {
    if (this.busy() || this.isJustSaved) return;
    const draft = this.form.getRawValue();
    this.failure.set(draft.title.trim() ? '' : 'Give the draft a title.');
    if (this.failure()) return;
    this.busy.set(true);
    this.http
      .post('api/drafts', draft)
      .pipe(finalize(() => this.busy.set(false)))
      .subscribe({
        next: () => {
          this.lastSaved.title.set(draft.title.trim());
          this.clearUnlessEdited(draft);
          list.reload();
        },
        error: () => this.failure.set('It was not saved. Try again.'),
      });
  }

  private clearUnlessEdited(saved: Draft): void {
    const { title, text } = this.form.getRawValue();
    if (title !== saved.title || text !== saved.text) return;
    this.form.setValue({ title: '', text: '' });
    this.isJustSaved = true;
  }
}
