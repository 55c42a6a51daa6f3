/** A moment, in milliseconds since 1970, as the user's locale writes it. */
export function dateText(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
