import type { Wire } from '../../core';

const SIGNED_IN_FLAG = /^(is_?)?(authenticated|logged_?in|signed_?in)$/i;
const OF_AN_ENVELOPE =
  /^(code|status(_?code)?|errors?|message|msg|detail|title|success|ok|timestamp|path)$/i;

/**
 * Whether a successful "who am I" names no user. A user needs no id, so this goes by signs of a guest.
 *
 * @param user - What the contract has read from the body.
 */
export function isNobody(user: unknown, body: Wire): boolean {
  // A contract that has picked the user out, or made one, knows better.
  if (user !== body) return user == null;
  const fields = Object.entries(body).filter(([, value]) => value !== null);
  if (fields.some(([name, value]) => SIGNED_IN_FLAG.test(name) && value === false)) return true;
  return !fields.length || (fields.every(([name]) => OF_AN_ENVELOPE.test(name)) && isRefusal(body));
}

/** The signs of a guest that only the default contract goes by: a preset's user may have such fields. */
export function saysGuest(body: Wire): boolean {
  return body?.user === null || body?.data === null || body?.authenticated === false;
}

function isRefusal({ code, status, statusCode, status_code, error, success, ok }: Wire): boolean {
  const hasRefusingCode = [code, status, statusCode, status_code].some((each) =>
    /^40[13]$/.test(`${each}`),
  );
  return hasRefusingCode || !!error || success === false || ok === false;
}
