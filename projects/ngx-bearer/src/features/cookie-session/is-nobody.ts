import { type Wire, isObject } from '../../core';

const SIGNED_IN_FLAG = /^(is_?)?(authenticated|logged_?in|signed_?in)$/i;
const OF_AN_ENVELOPE =
  /^(code|status(_?code)?|errors?|message|msg|detail|title|success|ok|timestamp|path)$/i;
const AN_ID = /^((_|user_?|uu?)?id|sub|pk)$/i;
const A_NAME = /^(e?mail|login|(user|display|full|first|nick)?_?name)$/i;

/**
 * Whether a successful "who am I" names no user.
 *
 * @param user - What the contract has read from the body.
 */
export function isNobody(user: unknown, body: Wire): boolean {
  // A contract that has picked the user out, or made one, knows better.
  return user === body ? showsGuest(body) : !user;
}

/** A user needs no id, so this goes by the signs of a guest. */
function showsGuest(body: Wire): boolean {
  if (!isObject(body)) return !body;
  const fields = Object.entries(body).filter(([, value]) => value !== null);
  const has = (name: RegExp): boolean => fields.some(([key, value]) => name.test(key) && value);
  const wrapsGuest = (key: string): boolean => key in body && showsGuest(body[key]);

  if (fields.some(([name, value]) => SIGNED_IN_FLAG.test(name) && value === false)) return true;
  // A user may have an empty field of such a name. An id beside an empty `user` may be the session's.
  if (!has(A_NAME) && (wrapsGuest('user') || (wrapsGuest('data') && !has(AN_ID)))) return true;
  return !fields.length || (fields.every(([name]) => OF_AN_ENVELOPE.test(name)) && isRefusal(body));
}

function isRefusal({ code, status, statusCode, status_code, error, success, ok }: Wire): boolean {
  const hasRefusingCode = [code, status, statusCode, status_code].some((each) =>
    /^40[13]$/.test(`${each}`),
  );
  return hasRefusingCode || !!error || success === false || ok === false;
}
