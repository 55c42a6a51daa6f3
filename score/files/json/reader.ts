// The takes in JSON: an export, a saved plugin state, or any project file that holds such states.
import type { Fingerprint } from '../../../music/fingerprint';
import { pitchedNotes } from '../../../music/note';
import { type Attempt, collectingProblems, Field } from '../../../util/field';
import { decodeText, parseJson } from '../../../util/text';
import { type Draft, pieceOf } from '../../draft';
import { withoutId } from '../../note-ids';
import type { Piece } from '../../piece';
import { draftFrom, STATE_VERSION } from '../../stored/draft-reader';
import type { ScoreFile } from '../imported';
import type { Part } from '../parts';
import { isTextTab } from '../text-tab/systems';
import { isExport, pieceInExport } from './export-reader';

type Json = Readonly<Partial<Record<string, unknown>>>;

/** A text tab may begin with `[Intro]`. */
export function isJson(head: Uint8Array): boolean {
  return /^[\s\uFEFFï»¿]*[{[]/.test(decodeText(head)) && !isTextTab(head);
}

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null;
}

/** Some hosts keep a plugin's state as a string of JSON within their own. */
function parsedIfNested(value: unknown): unknown {
  try {
    return typeof value === 'string' && /^\s*[{[]/.test(value) ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

/** In the order of the file. */
function statesIn(document: unknown): Json[] {
  const states: Json[] = [];
  for (const pending = [document]; pending.length > 0;) {
    const value = parsedIfNested(pending.pop());
    if (!isObject(value)) continue;
    if ('version' in value && isObject(value.take) && 'piece' in value.take) states.push(value);
    else for (const member of Object.values(value).reverse()) pending.push(member);
  }
  return states;
}

function savedDrafts(document: unknown, attempt: Attempt): Draft[] {
  const states = statesIn(document);
  if (states.length === 0) throw new Error('it is JSON, but holds no take that the plugin has saved');
  return states.flatMap((value) => {
    const state = new Field(value);
    const draft = attempt(() => {
      if (state.get('version').integer(1, 1_000_000) > STATE_VERSION)
        throw new Error(`its state is of version ${String(value.version)}, from a newer Lowdown: update this one`);
      return draftFrom(state, attempt);
    });
    return draft ?? [];
  });
}

function hasNotes({ notes }: Piece): boolean {
  return pitchedNotes(notes).length > 0;
}

/** For each part that `readJson` finds, the fingerprint that was saved with it, if one was. */
export function savedFingerprints(bytes: Uint8Array): (Fingerprint | undefined)[] {
  const document = parseJson(bytes);
  const drafts = isExport(document) ? [] : savedDrafts(document, collectingProblems().attempt);
  return drafts.filter((draft) => hasNotes(pieceOf(draft))).map(({ fingerprint }) => fingerprint);
}

/** Each take is a part. What is damaged in a saved one is left out, and named in the warnings. */
export function readJson(bytes: Uint8Array): ScoreFile {
  const document = parseJson(bytes);
  const { attempt, problems } = collectingProblems();
  const pieces = isExport(document)
    ? [pieceInExport(new Field(document))]
    : savedDrafts(document, attempt).map(pieceOf);
  if (pieces.length === 0) throw new Error(problems[0]);
  const parts = pieces.filter(hasNotes).map(({ notes, ...notation }, i): Part => {
    const name = notation.title || `Take ${i + 1}`;
    return { name, notes: notes.map(withoutId), program: notation.instrument.program, notation };
  });
  const { title, tempo, meter, meterChanges, key, keyChanges } = parts.at(0)?.notation ?? pieces[0];
  return {
    title: parts.length > 1 ? '' : title,
    parts,
    tempo,
    meter,
    meterChanges,
    key,
    keyChanges,
    warnings: problems,
  };
}
