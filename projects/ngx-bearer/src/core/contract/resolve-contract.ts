import type { AuthContract } from './auth-contract';
import { AuthError } from './auth-error';
import { standardContract } from './standard-contract';

/**
 * Lays the app's contract over the standard one. The app's functions are wrapped, so that
 * whatever they throw reaches the rest of the library as an `AuthError`.
 */
export function resolveContract(own: Partial<AuthContract> = {}): AuthContract {
  const contract: Record<string, unknown> = { ...standardContract };
  for (const [name, value] of Object.entries(own)) {
    if (typeof value === 'function') {
      contract[name] = (...args: unknown[]): unknown => {
        try {
          return (value as (...given: unknown[]) => unknown).apply(contract, args);
        } catch (cause) {
          throw new AuthError('bad-reply', ngDevMode && `contract.${name} threw`, { cause });
        }
      };
    } else if (value !== undefined) {
      contract[name] = value;
    }
  }
  return contract as unknown as AuthContract;
}
