import { type AuthRequest, definedFields } from '../../core';

/** Sends the browser off: by a form if the request has one, else by a link. */
export function leaveFor(document: Document, url: string, { form, params }: AuthRequest): void {
  const target = new URL(url, document.baseURI);
  for (const [name, value] of Object.entries(definedFields(params)))
    target.searchParams.set(name, value);
  if (!form) return document.location.assign(target);

  const element = Object.assign(document.createElement('form'), {
    method: 'post',
    action: target.href,
    hidden: true,
  });
  for (const [name, value] of Object.entries(definedFields(form))) {
    element.append(Object.assign(document.createElement('input'), { type: 'hidden', name, value }));
  }
  // A field named `submit` would hide the method.
  HTMLFormElement.prototype.submit.call(document.body.appendChild(element));
}
