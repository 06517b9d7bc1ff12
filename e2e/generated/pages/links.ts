import { httpResource } from '@angular/common/http';
import { Component } from '@angular/core';

/** Shows a link that the API has made, and a text from a file of the app's own. */
@Component({
  template: `
    <h1>{{ texts.value()?.title }}</h1>
    <a [href]="link.value()?.next" [lang]="link.value()?.language">Next</a>
  `,
})
export default class Links {
  protected readonly texts = httpResource<{ title: string }>(() => '/i18n/en.json');
  protected readonly link = httpResource<{ next: string; language: string }>(() => '/api/link');
}
