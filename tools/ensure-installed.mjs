// Runs `npm ci` unless node_modules was installed from this lockfile.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const INSTALLED = 'node_modules/.package-lock.json';
const packagesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;

function isCurrent() {
  if (!existsSync(INSTALLED)) return false;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) =>
      !path || (installed[path] ? installed[path].version === version : optional),
  );
}

if (!isCurrent()) execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
