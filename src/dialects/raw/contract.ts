import { type AuthContract, standardContract } from 'ngx-bearer';

export const raw: Partial<AuthContract> = {
  login: (body) => ({ url: '/api/login', body }),
  refresh: null,
  logout: null,
  authorize: ({ accessToken }) => ({ Authorization: accessToken }),
  // The claim is one number, and 0 is no permission at all.
  readIdentity: ({ claims }) => ({
    user: claims,
    id: claims?.['uid'],
    permissions: claims?.['permission'] || [],
  }),
  // Both refusals are a 401. The one for a missing right has a body.
  classify: (reply) =>
    reply.status === 401 && reply.body ? 'forbidden' : standardContract.classify(reply),
};
