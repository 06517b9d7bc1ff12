import type { Presented } from '../rules/authority';
import type { Factors } from '../rules/factors';
import type { Declined } from '../rules/model';
import type { Registrar } from '../rules/registrar';
import type { MockFields } from './dialect';
import type { Endpoints } from './endpoints';
import { readFields } from './http-message';

const STATUS_OF: Record<Declined['code'], number> = {
  invalid_link: 400,
  not_confirmed: 403,
  step_up_required: 403,
  wrong_state: 409,
  invalid_fields: 422,
};

export interface AccountRoute {
  method: 'get' | 'post';
  path: string;
  answer(request: Request): Promise<Response>;
}

type Rule = (fields: MockFields, presented: Presented) => Promise<unknown>;

/** The routes that `standardAccount()` calls. With `stepUp`, a change of the authenticator demands a proof. */
export function accountRoutes(
  registrar: Registrar,
  factors: Factors,
  endpoints: Endpoints,
  { stepUp }: { stepUp?: boolean },
): AccountRoute[] {
  const post = (path: string, rule: Rule): AccountRoute => ({
    method: 'post',
    path,
    async answer(request) {
      const body = await rule(await readFields(request), await endpoints.presented(request));
      return body ? Response.json(body) : new Response(null, { status: 204 });
    },
  });
  const proved =
    (rule: Rule): Rule =>
    async (fields, presented) => {
      if (stepUp) await factors.demandProof(presented);
      return rule(fields, presented);
    };

  return [
    post('/register', (fields) =>
      registrar.register(fields).then(() => ({ code: 'confirm_email' })),
    ),
    post('/verify_email', (fields) => registrar.verifyEmail(fields)),
    post('/resend_verification', (fields) => registrar.resendVerification(fields)),
    post('/forgot_password', (fields) => registrar.forgotPassword(fields)),
    post('/reset_password', (fields) => registrar.resetPassword(fields)),
    {
      method: 'post',
      path: '/password',
      async answer(request) {
        const presented = await endpoints.presented(request);
        return endpoints.granted(
          request,
          await registrar.changePassword(presented, await readFields(request)),
        );
      },
    },
    post('/confirm', (fields, presented) => factors.prove(presented, fields)),
    { ...post('/totp', (_, presented) => factors.status(presented)), method: 'get' },
    post(
      '/totp/begin',
      proved((_, presented) => factors.begin(presented)),
    ),
    post(
      '/totp/confirm',
      proved((fields, presented) => factors.confirm(presented, fields)),
    ),
    post(
      '/totp/turn_off',
      proved((_, presented) => factors.turnOff(presented)),
    ),
    post(
      '/totp/recovery_codes',
      proved((_, presented) => factors.newRecoveryCodes(presented)),
    ),
  ];
}

export function declinedReply({ code, message, details }: Declined): Response {
  return Response.json({ code, message, ...details }, { status: STATUS_OF[code] });
}
