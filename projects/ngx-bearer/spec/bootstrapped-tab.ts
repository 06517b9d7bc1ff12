import { Location } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { provideLocationMocks } from '@angular/common/testing';
import {
  ApplicationRef,
  Component,
  OnDestroy,
  inject,
  provideZonelessChangeDetection,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { Router, RouterOutlet, provideRouter } from '@angular/router';
import { AuthService, authGuard, guestGuard, roleGuard } from 'ngx-bearer';
import { firstValueFrom } from 'rxjs';
import { FakeDocument } from './fake-document';
import { track } from './outcomes';
import { ServerLink, signInByForm } from './server-link';
import { Tab } from './tab';

@Component({ imports: [RouterOutlet], template: '<router-outlet />' })
class Shell {}

let pagesBuilt = 0;

/** Shows whom it was built for, and saves a draft as it closes. */
@Component({ template: '<h1>{{ owner }}</h1><p>{{ serial }}</p>' })
class PrivatePage implements OnDestroy {
  private readonly http = inject(HttpClient);
  readonly owner = inject(AuthService).userId();
  readonly serial = ++pagesBuilt;

  ngOnDestroy() {
    this.http.post('/api/draft', { owner: this.owner }).subscribe({ error: () => undefined });
  }
}

const routes = [
  { path: 'admin', component: PrivatePage, canMatch: [roleGuard('admin')] },
  { path: 'notes', component: PrivatePage, canActivate: [authGuard] },
  { path: 'login', canActivate: [guestGuard], children: [] },
  { path: '', children: [] },
];

/** A tab with an application and a router of its own, so that several can be open. */
export class BootstrappedTab extends Tab {
  private readonly element = document.createElement('div');

  /** Under the reload, the tab goes on with a new application. */
  static async open(link: ServerLink, url: string) {
    const tabsDocument = new FakeDocument();
    const tab = await BootstrappedTab.load(link, url, tabsDocument);
    tabsDocument.onReload = async () => {
      const address = tab.injector.get(Location).path();
      tab.close();
      Object.assign(tab, await BootstrappedTab.load(link, address, tabsDocument));
    };
    return tab;
  }

  private static async load(link: ServerLink, url: string, tabsDocument: FakeDocument) {
    const { browser } = link;
    const application = await createApplication({
      providers: [
        browser.providers(link.config, link.features()),
        link.backend((request) => browser.network.handle(request)),
        tabsDocument.provider,
        provideRouter(routes),
        provideLocationMocks(),
        provideZonelessChangeDetection(),
      ],
    });
    const app = new BootstrappedTab(application.injector, browser.network);
    browser.tabs.push(app);
    app.injector.get(Location).go(url);
    app.injector.get(ApplicationRef).bootstrap(Shell, app.element);
    return app;
  }

  get url() {
    return this.injector.get(Router).url;
  }

  /** The user whom the page on screen was built for, if it is a private one. */
  get pageOwner() {
    return this.element.querySelector('h1')?.textContent ?? null;
  }

  /** Differs for each private page that is built. */
  get page() {
    return this.element.textContent;
  }

  go(url: string) {
    return track(this.injector.get(Router).navigateByUrl(url));
  }

  signIn(username: string) {
    return track(signInByForm(this.injector, username));
  }

  post(url = '/api/data') {
    return track(firstValueFrom(this.http.post<any>(url, { owner: this.auth.userId() })));
  }
}
