import { inject } from '@angular/core';
import { OAuthService, provideOAuthClient } from 'angular-oauth2-oidc';
import { start } from '../../tools/size/apps/start';

void start([provideOAuthClient()], [], [() => inject(OAuthService).hasValidAccessToken()]).then(
  (app) => app.injector.get(OAuthService).initCodeFlow(),
);
