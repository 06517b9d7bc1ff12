// An app's own service worker. As Angular's does, it takes over every page and passes requests on.
addEventListener('activate', (event) => event.waitUntil(clients.claim()));
addEventListener('fetch', (event) => event.respondWith(fetch(event.request)));
