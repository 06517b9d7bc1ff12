import { HttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormsModule, type NgForm } from '@angular/forms';
import { HasPermission } from 'ngx-bearer';
import { ApiList } from '../api-list';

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
    <form class="card draft" #form="ngForm" ngNativeValidate (ngSubmit)="save(form, list)">
      <label for="title">Title</label>
      <input id="title" name="title" ngModel required />
      <label for="text">Text</label>
      <textarea id="text" name="text" rows="3" ngModel></textarea>
      <div class="row">
        <span class="muted" role="status">{{ outcome() }}</span>
        <button class="primary" type="submit">Save the draft</button>
      </div>
    </form>
    <app-api-list #list heading="In progress" url="api/drafts" />
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Drafts {
  private readonly http = inject(HttpClient);
  protected readonly outcome = signal('');

  protected save(form: NgForm, list: ApiList): void {
    this.outcome.set('Saving…');
    this.http.post('api/drafts', form.value).subscribe({
      next: () => {
        this.outcome.set('Saved.');
        form.resetForm();
        list.reload();
      },
      error: () => this.outcome.set('It was not saved.'),
    });
  }
}
