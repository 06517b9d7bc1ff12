import { HttpContextToken, type HttpInterceptorFn } from '@angular/common/http';

/** Another way to the server, from our interceptor on. */
export type Detour = HttpInterceptorFn;

/** Set on the library's own calls. Our interceptor hands them to this function. */
export const AUTH_CALL = /* @__PURE__ */ new HttpContextToken<Detour | undefined>(() => undefined);
