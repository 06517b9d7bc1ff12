const KEY = 'ngx-bearer-demo:remember';

/** Whether "remember me" was ticked at the last sign-in, in any tab. */
export function wasRemembered(): boolean {
  return localStorage.getItem(KEY) !== 'false';
}

export function noteRemembered(remember: boolean): void {
  localStorage.setItem(KEY, `${remember}`);
}
