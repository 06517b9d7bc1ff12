import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Installs packages from conda-forge, and then any from PyPI, under tmp/ unless they are there. Returns their folder. */
export function condaEnv(name: string, packages: string, fromPyPi = '') {
  const folder = resolve('tmp/conda', name);
  const receipt = `${folder}/packages.txt`;
  if (existsSync(receipt) && readFileSync(receipt, 'utf8') === packages + fromPyPi) return folder;
  rmSync(folder, { recursive: true, force: true });
  const options = ['-qy', '-p', folder, '--override-channels', '-c', 'conda-forge'];
  execFileSync('micromamba', ['create', ...options, ...packages.split(' ')]);
  if (fromPyPi)
    execFileSync(`${folder}/bin/python`, [
      '-m',
      'pip',
      'install',
      '-q',
      '--root-user-action=ignore',
      ...fromPyPi.split(' '),
    ]);
  writeFileSync(receipt, packages + fromPyPi);
  return folder;
}
