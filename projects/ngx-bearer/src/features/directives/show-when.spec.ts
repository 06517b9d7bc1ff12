import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AuthService, HasPermission, HasRole, Rule, provideAuth } from 'ngx-bearer';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';

@Component({
  imports: [HasPermission, HasRole],
  template: `<b *hasRole="rule(); else other">role</b><ng-template #other>else</ng-template
    ><i *hasPermission="{ allOf: ['a', 'b'] }">+permission</i>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Page {
  readonly rule = signal<Rule>('admin');
}

describe('*hasRole and *hasPermission', () => {
  it('follow the session and the rule under OnPush, with no zone', async () => {
    TestBed.configureTestingModule({
      providers: [provideAuthTesting({ roles: ['admin'], permissions: ['a'] })],
    });
    const fixture = TestBed.createComponent(Page);
    const controller = TestBed.inject(AuthTestingController);
    const text = () => fixture.whenStable().then(() => fixture.nativeElement.textContent);
    expect(await text()).toBe('role');
    const element = fixture.nativeElement.querySelector('b');
    controller.setPermissions(['a', 'b']);
    controller.setRoles(['admin', 'editor']);
    expect(await text()).toBe('role+permission');
    expect(fixture.nativeElement.querySelector('b')).toBe(element);
    fixture.componentInstance.rule.set('viewer');
    expect(await text()).toBe('else+permission');
    controller.signOut();
    expect(await text()).toBe('else');
  });

  it('show neither template while the session is being restored', async () => {
    TestBed.configureTestingModule({
      providers: [provideAuth({ apiUrl: '/api', storage: 'memory' })],
    });
    const fixture = TestBed.createComponent(Page);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('');
    await TestBed.inject(AuthService).ready();
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('else');
  });
});
