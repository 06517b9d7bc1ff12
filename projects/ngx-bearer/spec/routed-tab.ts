import { provideLocationMocks } from '@angular/common/testing';
import { Component, EnvironmentInjector, OnDestroy } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Router, RouterOutlet, Routes, provideRouter } from '@angular/router';
import { HasRole, guestGuard } from 'ngx-bearer';
import { FakeBrowser } from './fake-browser';
import { settle } from './fake-clock';
import { grant } from './grants';
import { track } from './outcomes';
import { Tab } from './tab';

@Component({ imports: [RouterOutlet], template: '<router-outlet />' })
class Shell {}

@Component({ imports: [HasRole], template: `<input *hasRole="'editor'" />` })
export class FormPage implements OnDestroy {
  static log: string[] = [];
  constructor() {
    FormPage.log.push('built');
  }
  ngOnDestroy() {
    FormPage.log.push('destroyed');
  }
}

/** A login reply for an editor with this id. */
export const grantFor = (id: string | undefined, n: number) =>
  grant(n, { user: { id, roles: ['editor'] } });

/** A tab with a router and an outlet. */
export class RoutedTab extends Tab {
  readonly router = TestBed.inject(Router);
  private readonly fixture = TestBed.createComponent(Shell);

  static boot(
    browser: FakeBrowser,
    routes: Routes,
    ...setUp: Parameters<FakeBrowser['providers']>
  ) {
    FormPage.log = [];
    const all: Routes = [
      ...routes,
      { path: 'login', canActivate: [guestGuard], children: [] },
      { path: '**', children: [] },
    ];
    TestBed.configureTestingModule({
      providers: [browser.providers(...setUp), provideRouter(all), provideLocationMocks()],
    });
    return new RoutedTab(TestBed.inject(EnvironmentInjector), browser.network);
  }

  get input() {
    return this.fixture.nativeElement.querySelector('input');
  }

  /** The URL once all has come to rest. */
  async url() {
    for (let round = 0; round < 3; round++) {
      await settle();
      TestBed.tick();
    }
    return this.router.url;
  }

  go(url: string) {
    track(this.router.navigateByUrl(url));
    return this.url();
  }
}
