import { InjectionToken } from '@angular/core';

/** Reads a text and replaces it in one step. Resolves once the write is complete. */
export type AtomicStore = (change: (stored: string | null) => string | null) => Promise<void>;

/** Takes the place of IndexedDB when provided. */
export const ATOMIC_STORE = new InjectionToken<AtomicStore>(ngDevMode ? 'AtomicStore' : '');
