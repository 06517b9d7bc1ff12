import { HttpHeaders } from '@angular/common/http';
import { AuthError, type Reply } from 'ngx-bearer';

export function replyWith(status: number, body: unknown = null): Reply {
  return { status, url: null, headers: new HttpHeaders(), body };
}

/** A refusal of one field, as a server would send it. */
export function wrongField(name: string, message: string, reason?: string): AuthError {
  const reply = replyWith(400, { message, errors: { [name]: [message] } });
  return new AuthError('rejected', null, { serverMessage: message, reason, reply });
}

export const wrongCode = (): AuthError =>
  wrongField('code', 'That code is not right.', 'wrong-code');
