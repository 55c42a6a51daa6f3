/** How an instrument makes its sound, which tells the transcriber what an attack is like. */
export const FAMILIES = ['struck', 'plucked', 'bowed', 'other'] as const;

export type Family = (typeof FAMILIES)[number];
