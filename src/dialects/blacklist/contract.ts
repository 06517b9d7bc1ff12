import { type AuthContract, standardContract } from 'ngx-bearer';

const LACKS_RIGHT = ['角色不匹配', '没有所需的权限'];

export const blacklist: Partial<AuthContract> = {
  readIdentity({ claims }) {
    const { uid, roles, permissions } = claims?.['payload'] ?? {};
    return { user: { id: uid }, id: uid, roles, permissions };
  },
  // One code stands for a bad token and for a missing right. Only the message tells them apart.
  classify(reply) {
    const code = Number(reply.body?.code);
    if (code === 401)
      return LACKS_RIGHT.includes(reply.body.message) ? 'forbidden' : 'unauthenticated';
    return code === 500 ? 'unavailable' : standardContract.classify(reply);
  },
};
