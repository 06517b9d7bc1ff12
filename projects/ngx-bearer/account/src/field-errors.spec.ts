import { HttpErrorResponse } from '@angular/common/http';
import { FormControl, FormGroup } from '@angular/forms';
import { AuthError } from 'ngx-bearer';
import { fieldErrorsOf, showFieldErrors } from 'ngx-bearer/account';

const EMAIL = { email: ['Taken'] };

describe('fieldErrorsOf', () => {
  for (const [shape, body, errors] of [
    [
      'ASP.NET',
      {
        title: 'Invalid',
        errors: { Email: ['Taken'], 'Items[0].Name': ['Empty'], '$.age': ['NaN'], '': ['All'] },
      },
      { ...EMAIL, 'items.0.name': ['Empty'], age: ['NaN'] },
    ],
    [
      'RFC 9457',
      { title: 'Invalid', errors: [{ detail: 'Odd', pointer: '#/profile/color' }] },
      { 'profile.color': ['Odd'] },
    ],
    ['RFC 7807', { 'invalid-params': [{ name: 'email', reason: 'Taken' }] }, EMAIL],
    [
      'JSON:API',
      { errors: [{ detail: 'Taken', source: { pointer: '/data/attributes/email' } }] },
      EMAIL,
    ],
    [
      'Laravel',
      { message: 'Taken', errors: { email: ['Taken'], 'tags.0': ['Long', 'Rude'] } },
      { ...EMAIL, 'tags.0': ['Long', 'Rude'] },
    ],
    ['Rails', { errors: { email: ['Taken'], base: ['All'] } }, EMAIL],
    [
      'Django REST framework',
      {
        email: ['Taken'],
        non_field_errors: ['All'],
        profile: { age: ['Low'] },
        items: [{}, { name: ['Empty'] }],
      },
      { ...EMAIL, 'profile.age': ['Low'], 'items.1.name': ['Empty'] },
    ],
    [
      "Django's forms",
      { email: [{ message: 'Taken', code: 'unique' }], __all__: [{ message: 'All' }] },
      EMAIL,
    ],
    [
      'allauth',
      { status: 400, errors: [{ message: 'Taken', param: 'email' }, { message: 'All' }] },
      EMAIL,
    ],
    [
      'FastAPI',
      {
        detail: [
          { loc: ['body', 'tags', 0], msg: 'Long' },
          { loc: ['body'], msg: 'All' },
        ],
      },
      { 'tags.0': ['Long'] },
    ],
    [
      'Spring Boot',
      { message: 'Validation failed', errors: [{ field: 'email', defaultMessage: 'Taken' }] },
      EMAIL,
    ],
    [
      'JHipster',
      {
        title: 'Invalid',
        message: 'error.validation',
        fieldErrors: [{ objectName: 'user', field: 'email', message: 'Taken' }],
      },
      EMAIL,
    ],
    [
      'NestJS',
      {
        statusCode: 400,
        message: ['email must be an email', 'property age should not exist', 'Too bad'],
      },
      { email: ['email must be an email'], age: ['property age should not exist'] },
    ],
    ['express-validator', { errors: [{ type: 'field', path: 'email', msg: 'Taken' }] }, EMAIL],
    ['express-validator, mapped', { errors: { email: { path: 'email', msg: 'Taken' } } }, EMAIL],
    ["Zod's flatten", { formErrors: ['All'], fieldErrors: EMAIL }, EMAIL],
    ["Zod's flatten, wrapped", { error: { formErrors: [], fieldErrors: EMAIL } }, EMAIL],
    [
      "Zod's issues",
      {
        errors: [
          { path: ['profile', 'age'], message: 'Low' },
          { path: [], message: 'All' },
        ],
      },
      { 'profile.age': ['Low'] },
    ],
    ['marks', { message: '[body.email] Taken; [body.name] Empty' }, { ...EMAIL, name: ['Empty'] }],
    ['one text for each field', { errors: { email: 'Taken' } }, EMAIL],
    ['a list of texts', { errors: ['All', null] }, {}],
    ['a message alone', { code: 'no', message: 'All' }, {}],
    ['a detail alone', { detail: 'All', status: 400 }, {}],
    ['a page', '<html>', {}],
    ['nothing', null, {}],
  ] as [string, unknown, any][]) {
    it(`reads ${shape}`, () => {
      const reply: any = { status: 400, body };
      const forms = [
        reply,
        new AuthError('rejected', null, { reply }),
        new HttpErrorResponse({ error: body }),
        new HttpErrorResponse({ error: JSON.stringify(body) }),
      ];
      expect(forms.map(fieldErrorsOf)).toEqual(Array(4).fill(errors));
    });
  }

  it("finds none in the library's own failure, and keeps a name such as __proto__ a name", () => {
    expect(fieldErrorsOf(new HttpErrorResponse({ error: new AuthError('no-session') }))).toEqual(
      {},
    );
    expect(fieldErrorsOf(undefined)).toEqual({});
    expect(Object.keys(fieldErrorsOf({ body: '{"errors":{"__proto__":["Odd"]}}' }))).toEqual([
      '__proto__',
    ]);
  });
});

describe('showFieldErrors', () => {
  const newForm = () =>
    new FormGroup({
      email: new FormControl('a'),
      profile: new FormGroup({ age: new FormControl(1) }),
    });

  it('shows each message on its control, through disable and enable, and gives back the rest', () => {
    const form = newForm();
    expect(showFieldErrors(form, { ...EMAIL, 'profile.age': ['Low'], captcha: ['Wrong'] })).toEqual(
      ['Wrong'],
    );
    form.disable();
    form.enable();
    expect([form.get('email')!.errors, form.get('profile.age')!.errors]).toEqual([
      { server: ['Taken'] },
      { server: ['Low'] },
    ]);
  });

  it('drops a message for good once its control is edited, and all at the next call', () => {
    const form = newForm();
    showFieldErrors(form, { ...EMAIL, 'profile.age': ['Low'] });
    for (const text of ['ab', 'a']) form.controls.email.setValue(text);
    expect({ email: form.controls.email.errors, isValid: form.valid }).toEqual({
      email: null,
      isValid: false,
    });
    showFieldErrors(form, {});
    expect(form.valid).toBeTrue();
  });
});
