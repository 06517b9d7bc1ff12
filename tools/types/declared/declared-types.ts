// What must compile once an app declares its types, and what must not.
import { Component, inject } from '@angular/core';
import {
  AuthService,
  HasPermission,
  HasRole,
  permissionGuard,
  roleGuard,
  userGuard,
} from 'ngx-bearer';
import { provideAuthTesting } from 'ngx-bearer/testing';

export enum Permission {
  Write = 'posts.write',
}

declare module 'ngx-bearer' {
  interface AuthTypes {
    user: { name: string; isVerified: boolean };
    role: 'admin' | 'editor';
    permission: Permission;
  }
}

const auth = inject(AuthService);
export const name: string | undefined = auth.user()?.name;
export const roles: readonly ('admin' | 'editor')[] = auth.roles();
export const other: number | undefined =
  inject<AuthService<{ age: number }>>(AuthService).user()?.age;
auth.user$.subscribe((user) => user?.isVerified);
roleGuard({ anyOf: ['admin', 'editor'] });
roleGuard((route) => ({ anyOf: route.data?.['roles'] }));
permissionGuard(Permission.Write);
userGuard((user) => user.isVerified);
provideAuthTesting({ roles: ['admin'], permissions: [Permission.Write] });

@Component({
  selector: 'app-right',
  imports: [HasRole, HasPermission],
  template: `<p *hasRole="'admin'">A</p>
    <p *hasRole="{ noneOf: ['editor'] }">B</p>
    <p *hasPermission="write">C</p>`,
})
export class Right {
  protected readonly write = Permission.Write;
}

// @ts-expect-error -- a misspelt role
roleGuard('amdin');
// @ts-expect-error -- in a list
auth.hasRole({ allOf: ['admin', 'editr'] });
// @ts-expect-error -- from a function
roleGuard(() => 'amdin');
// @ts-expect-error -- a role is no permission
auth.hasPermission('admin');
// @ts-expect-error -- the user has no such field
void auth.user()?.email;
// @ts-expect-error -- nor in a guard
userGuard((user) => user.verified);
// @ts-expect-error -- a misspelt role in a test
provideAuthTesting({ roles: ['amdin'] });
