import { defineConfig } from 'vitepress';
import { groups } from '../contents.mjs';

const ENTRY_POINTS = ['', '/account', '/passkeys', '/contracts', '/testing', '/msw', '/devtools'];

export default defineConfig({
  title: 'ngx-bearer',
  description: 'Sign-in and account pages for Angular apps with a backend of their own.',
  srcDir: 'pages',
  outDir: '../dist/site',
  // build.mjs makes this relative, so that one build works under any path.
  base: '/SITE_BASE/',
  ignoreDeadLinks: [/\/demo\//],
  head: [['link', { rel: 'icon', href: '/SITE_BASE/demo/favicon.svg' }]],
  // As GitHub names a heading, so that one link serves both.
  markdown: {
    anchor: {
      slugify: (text) =>
        text
          .toLowerCase()
          .replace(/[^\p{L}\p{N}_ -]/gu, '')
          .replaceAll(' ', '-'),
    },
  },
  themeConfig: {
    search: { provider: 'local' },
    outline: [2, 3],
    nav: [
      { text: 'Manual', link: '/docs/get-started' },
      { text: 'API', link: '/api/' },
      { text: 'Demo', link: '/demo/index.html', target: '_self', noIcon: true },
    ],
    sidebar: {
      '/api/': ENTRY_POINTS.map((name) => ({
        text: `ngx-bearer${name}`,
        link: `/api/ngx-bearer${name}/`,
      })),
      '/': groups.map(({ text, items }) => ({
        text,
        items: items.map(({ text, path }) => ({ text, link: `/${path}` })),
      })),
    },
  },
});
