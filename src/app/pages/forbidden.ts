import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink } from '@angular/router';

@Component({
  selector: 'app-forbidden',
  imports: [RouterLink],
  template: `
    <h1>Forbidden</h1>
    <p class="lead">You are signed in, but that page needs a role that you do not have.</p>
    <a routerLink="/profile">See your roles</a>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Forbidden {}
