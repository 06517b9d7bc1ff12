/* global activeClientIds */

// MSW's worker keeps its list of pages in memory, and loses it when the browser stops an idle
// worker. This listener runs before MSW's own and puts a page that calls the API back on the list.
addEventListener('fetch', ({ request, clientId }) => {
  if (request.url.startsWith(`${registration.scope}api/`)) activeClientIds.add(clientId);
});

importScripts('mockServiceWorker.js');
