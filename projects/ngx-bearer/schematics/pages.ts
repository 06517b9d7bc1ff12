import { readFileSync, readdirSync } from 'node:fs';
import { type FileEntry, applyContentTemplate } from '@angular-devkit/schematics';
import type { PageFacts } from './page-facts';

/** Each file's text, by its path under the app's folder. */
export type Files = Record<string, string>;

const TEMPLATES = `${__dirname}/files`;

/** What the pages are made of. It is the same for every app. */
export function partFiles(facts: PageFacts): Files {
  const names = readdirSync(`${TEMPLATES}/auth-ui`).map((name) => name.replace('.template', ''));
  return render('auth-ui', names, facts);
}

export function loginFiles(facts: PageFacts): Files {
  return render('login', ['login.ts'], facts);
}

export function accountFiles(facts: PageFacts): Files {
  const { account, totp, passkeys, stepUp } = facts;
  const names = [
    'account.routes',
    account
      ? ['sign-up', 'confirm-email', 'forgot-password', 'reset-password', 'change-password']
      : [],
    totp || passkeys ? 'security' : [],
    totp ? ['authenticator', 'qr-code', 'recovery-codes'] : [],
    passkeys ? ['passkey-contract', 'passkey-list'] : [],
    stepUp ? ['step-up-dialog', 'provide-step-up-dialog'] : [],
  ];
  return render(
    'account',
    names.flat().map((name) => `${name}.ts`),
    facts,
  );
}

function render(folder: string, names: string[], facts: PageFacts): Files {
  const fill = applyContentTemplate(facts);
  return Object.fromEntries(
    names.map((name) => {
      const path = `${folder}/${name}`;
      // A line that only holds a condition leaves no empty line behind.
      const text = readFileSync(`${TEMPLATES}/${path}.template`, 'utf8').replace(
        /^(<% .* %>)\r?\n/gm,
        '$1',
      );
      return [path, `${fill({ path, content: Buffer.from(text) } as FileEntry)?.content}`];
    }),
  );
}
