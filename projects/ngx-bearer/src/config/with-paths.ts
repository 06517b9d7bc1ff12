import type { AuthContract, AuthRequest, Wire } from '../contract/auth-contract';
import { standardContract } from '../contract/standard-contract';
import type { AuthConfig } from './auth-config';

/** Moves the contract's calls. One that it lacks becomes the standard one. */
export function withPaths(contract: AuthContract, paths: AuthConfig['paths'] = {}): AuthContract {
  const moved = Object.entries(paths)
    .filter(([, url]) => url)
    .map(([name, url]) => {
      const call = name as keyof typeof paths;
      const describe = contract[call] ?? standardContract[call];
      return [
        call,
        (argument: Wire): AuthRequest | null => {
          const request = describe ? describe(argument) : {};
          return request && { ...request, url };
        },
      ];
    });
  return { ...contract, ...Object.fromEntries(moved) };
}
