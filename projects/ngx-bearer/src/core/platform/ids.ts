/** `crypto.randomUUID` is missing on plain-HTTP hosts. */
export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

let lastTicket = 0;

/**
 * A number that says when something was asked for. Of two tickets, the later one is higher. Tickets
 * follow the clock, so those of different tabs can be compared too.
 */
export function ticket(): number {
  // Within one millisecond, and after the clock was set back, they still go up.
  return (lastTicket = Math.max(Date.now(), lastTicket + 0.01));
}
