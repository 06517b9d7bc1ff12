import { ChangeDetectionStrategy, Component, ViewEncapsulation } from '@angular/core';

/** The frame of each page, which brings the stylesheet for all that is in it. */
@Component({
  selector: 'app-auth-card',
  template: '<ng-content />',
  styleUrl: './auth-card.css',
  encapsulation: ViewEncapsulation.None,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AuthCard {}
