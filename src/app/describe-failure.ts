import { AuthError } from 'ngx-bearer';

/** Words for a person about a command that failed. */
export function describeFailure(error: unknown): string {
  if (!(error instanceof AuthError)) throw error;
  if (error.code === 'rejected') return error.serverMessage ?? 'The server said no.';
  return error.code === 'bad-reply'
    ? 'That did not work. Try again.'
    : 'The server can’t be reached. Try again in a moment.';
}
