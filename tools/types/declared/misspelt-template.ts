// Must not compile beside declared-types.ts. A template has no @ts-expect-error.
import { Component } from '@angular/core';
import { HasRole } from 'ngx-bearer';

@Component({ selector: 'app-wrong', imports: [HasRole], template: `<p *hasRole="'amdin'">A</p>` })
export class Wrong {}
