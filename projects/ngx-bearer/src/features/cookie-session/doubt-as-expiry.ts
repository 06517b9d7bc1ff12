import type { MessageCodec } from '../../core';

/** Between tabs, a doubt about the owner travels as an expiry, since release 0.3 reads it so. */
export const doubtAsExpiry: MessageCodec = {
  encode(message) {
    const { held } = message;
    return held?.isOwnerInDoubt ? { ...message, held: { ...held, expiresAt: 0 } } : message;
  },

  decode(message) {
    const { held } = message;
    if (!held) return message;
    const isOwnerInDoubt = held.expiresAt !== null || undefined;
    return { ...message, held: { ...held, expiresAt: null, isOwnerInDoubt } };
  },
};
