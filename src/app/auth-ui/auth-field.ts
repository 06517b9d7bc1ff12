import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  signal,
} from '@angular/core';
import { type FormControl, ReactiveFormsModule, type ValidationErrors } from '@angular/forms';
import { AuthForm } from './auth-form';

let count = 0;

/** One field of an app-auth-form, with its errors. Its content is the label. */
@Component({
  selector: 'app-auth-field',
  imports: [ReactiveFormsModule],
  template: `
    <label [for]="id"><ng-content /></label>
    <div class="auth-row">
      <input
        autocapitalize="none"
        spellcheck="false"
        aria-required="true"
        [id]="id"
        [type]="isShown() ? 'text' : type()"
        [formControl]="control()"
        [attr.name]="field()"
        [attr.autocomplete]="purpose()"
        [attr.aria-invalid]="!!errors()"
        [attr.aria-describedby]="errors() && id + '-error'"
      />
      @if (type() === 'password') {
        <button type="button" [attr.aria-controls]="id" (click)="isShown.set(!isShown())">
          @if (isShown()) {
            Hide<span class="auth-unseen"> the password</span>
          } @else {
            Show<span class="auth-unseen"> the password</span>
          }
        </button>
      }
    </div>
    @if (errors(); as errors) {
      <div class="auth-error" [id]="id + '-error'">
        @if (errors['required']) {
          <p>Fill this in.</p>
        } @else if (errors['email']) {
          <p>Enter an address such as name&#64;example.com.</p>
        }
        @for (message of errors['server']; track $index) {
          <p>{{ message }}</p>
        }
      </div>
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthField {
  private readonly form = inject(AuthForm);
  /** The control's name in the form's group. */
  readonly field = input.required<string>();
  /** The value of the attribute autocomplete. */
  readonly purpose = input.required<string>();
  readonly type = input('text');

  protected readonly id = `auth-field-${++count}`;
  protected readonly isShown = signal(false);
  protected readonly control = computed(() => this.form.group().get(this.field()) as FormControl);
  private readonly found = signal<ValidationErrors | null>(null);
  protected readonly errors = computed(() => (this.form.wasSubmitted() ? this.found() : null));

  constructor() {
    effect((onCleanup) => {
      const control = this.control();
      this.found.set(control.errors);
      const changes = control.statusChanges.subscribe(() => this.found.set(control.errors));
      onCleanup(() => changes.unsubscribe());
    });
  }
}
