import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Installs packages from conda-forge under tmp/, unless they are there. Returns their folder. */
export function condaEnv(name: string, packages: string) {
  const folder = resolve('tmp/conda', name);
  const receipt = `${folder}/packages.txt`;
  if (existsSync(receipt) && readFileSync(receipt, 'utf8') === packages) return folder;
  rmSync(folder, { recursive: true, force: true });
  const options = ['-qy', '-p', folder, '--override-channels', '-c', 'conda-forge'];
  execFileSync('micromamba', ['create', ...options, ...packages.split(' ')]);
  writeFileSync(receipt, packages);
  return folder;
}
