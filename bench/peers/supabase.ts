import type { HttpInterceptorFn } from '@angular/common/http';
import { AuthClient } from '@supabase/auth-js';
import { from, switchMap } from 'rxjs';
import { start } from '../../tools/size/apps/start';

const client = new AuthClient({ url: '/auth' });
const token = async () => (await client.getSession()).data.session?.access_token;
const addToken: HttpInterceptorFn = (request, next) =>
  from(token()).pipe(
    switchMap((text) => next(request.clone({ setHeaders: { Authorization: `Bearer ${text}` } }))),
  );

void start([], [addToken], [async () => !!(await token())]).then(() =>
  client.signInWithPassword({ email: '', password: '' }),
);
