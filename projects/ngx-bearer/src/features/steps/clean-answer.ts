import type { Wire } from '../../core';

const DIGITS_IN_GROUPS = /^[\d\p{Pd}−ー]+$/u;

/** Apps show a code in groups, and a paste or an input method brings spaces, dashes and wide digits. */
export function cleanAnswer(fields: Wire): object {
  const { code, recoveryCode } = fields ?? {};
  return {
    ...fields,
    ...(typeof code === 'string' && { code: cleanCode(code) }),
    ...(typeof recoveryCode === 'string' && { recoveryCode: recoveryCode.trim() }),
  };
}

/** In a code with letters, a dash may count. */
function cleanCode(typed: string): string {
  const code = typed.normalize('NFKC').replace(/\s/g, '');
  return DIGITS_IN_GROUPS.test(code) ? code.replace(/\D/g, '') : code;
}
