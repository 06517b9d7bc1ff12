const MAX_NAMES = 20;

export function formatDuration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${seconds % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function formatTime(at: number): string {
  return new Date(at).toTimeString().slice(0, 8);
}

export function formatDateAndTime(at: number): string {
  return `${new Date(at).toDateString().slice(4, 10)}, ${formatTime(at)}`;
}

export function formatNames(names: readonly string[]): string {
  const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
  return names.slice(0, MAX_NAMES).join(', ') + more || 'none';
}
