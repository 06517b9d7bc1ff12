/* global activeClientIds, location, URL */

// MSW's worker keeps its list of pages in memory, and loses it when the browser stops an idle
// worker. This listener runs before MSW's own and puts a page that calls the API back on the list.
// Register it as `mock-worker.js?api=<apiUrl>`, with MSW's script in the same folder.
const api = new URL(new URL(location.href).searchParams.get('api') ?? '/api', location.href).href;

addEventListener('fetch', ({ request, clientId }) => {
  // A page that is still loading its files has not started MSW, and would never answer.
  if (!request.destination && request.url.startsWith(api)) activeClientIds.add(clientId);
});

importScripts('mockServiceWorker.js');
