import { type BootstrapContext, bootstrapApplication } from '@angular/platform-browser';
import { RenderMode, provideServerRendering, withRoutes } from '@angular/ssr';
import { provideServerAuth } from 'ngx-bearer';
import { App, providers } from './app';

const onServer = [
  provideServerRendering(withRoutes([{ path: '**', renderMode: RenderMode.Server }])),
  provideServerAuth({ apiOrigin: process.env['API_URL'] }),
];

export default (context: BootstrapContext) =>
  bootstrapApplication(App, { providers: [providers, onServer] }, context);
