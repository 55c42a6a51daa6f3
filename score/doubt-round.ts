import type { Note } from '../music/note';
import type { Seconds } from '../music/units';

/** One round through a take's doubtful notes, which visits each once, wherever it begins and whatever is edited. */
export class DoubtRound {
  private visited: Note[] = [];

  /** The place of the last visit, for a user who has deleted that note. */
  get place(): Seconds | undefined {
    return this.visited.at(-1)?.onset;
  }

  /** The first unvisited one from a moment on, or else from the start. If there is none, the next call begins anew. */
  next(notes: readonly Note[], from: Seconds): Note | undefined {
    const seen = new Set(this.visited.map(({ id }) => id));
    const waiting = notes.filter(({ doubtful, id }) => doubtful && !seen.has(id));
    const note = waiting.find(({ onset }) => onset >= from) ?? waiting.at(0);
    this.visited = note ? [...this.visited, note] : [];
    return note;
  }

  /** The last one before a moment, or else before the end. The round comes to the later ones again. */
  previous(notes: readonly Note[], from: Seconds): Note | undefined {
    const doubtful = notes.filter((note) => note.doubtful);
    const note = doubtful.findLast(({ onset }) => onset < from) ?? doubtful.at(-1);
    const index = this.visited.findIndex(({ id }) => id === note?.id);
    if (note) this.visited = [...this.visited.slice(0, Math.max(0, index)), note];
    return note;
  }
}
