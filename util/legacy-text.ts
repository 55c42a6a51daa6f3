// Names in files that state no encoding. Old programs wrote them in their computer's own, which is told by the bytes.

const WESTERN = /^(?:[ -~\s]|[À-ÿŠšŽžŒœ‘’“”–—…•€™©®°´«»¡¿ºª§·²³½¼¾])*$/;
/** No Western word has this many accented letters in a row, and most words of other scripts do. */
const UNBROKEN = /[^ -~\s]{3}/;
const CYRILLIC_WORD = /^(?:[А-ЯЁІЇЄҐЎ]?[а-яёіїєґў]*|[А-ЯЁІЇЄҐЎ]+)$/;
/** Half-width katakana have their voicing and their long vowel as marks of their own. */
const KANA_MARK = /[ｦｳｶ-ﾄﾊ-ﾎ][ﾞﾟ]|[ｧ-ﾟ]ｰ[ｧ-ﾝ]/;

const [MOST_JUDGED, LONGEST_JUDGED] = [256, 1024];
const SPACE = 0x20;

function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // As a stream, since the shortcut that Node 20 takes otherwise mistakes Windows-1252 for Latin-1.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function isCyrillic(text: string): boolean {
  const words = text.split(/[^\p{L}]+/u).filter((word) => /[^a-z]/i.test(word));
  return (
    /^[ -~\s\p{Script=Cyrillic}«»№–—…’“”©]*$/u.test(text) &&
    words.length > 0 &&
    words.every((word) => CYRILLIC_WORD.test(word))
  );
}

/** In order: each encoding, and whether a text that is valid in it is also likely. */
const CANDIDATES: readonly (readonly [string, (text: string, bytes: Uint8Array) => boolean])[] = [
  ['windows-1252', (text) => WESTERN.test(text) && !UNBROKEN.test(text)],
  ['windows-1251', isCyrillic],
  ['shift_jis', (text) => KANA_MARK.test(text) && !/[一-鿿]/.test(text)],
  // Kana and the common kanji begin with bytes that the Chinese and Korean encodings seldom have.
  ['shift_jis', (_, bytes) => bytes.some((byte) => byte >= 0x81 && byte <= 0x9f)],
  ['euc-kr', (text) => /^[ -~\s가-힣]*$/.test(text)],
  ['gbk', (text) => /^[ -~\s一-鿿、-〗！-～]*$/.test(text)],
];

/** A decoder for a file's names. They are judged together, since one alone may be too short to tell. */
export function decoderForNames(names: readonly Uint8Array[]): (name: Uint8Array) => string {
  const legacy = names.filter((name) => name.length <= LONGEST_JUDGED && decoded(name, 'utf-8') === undefined);
  const pooled = Uint8Array.from(legacy.slice(0, MOST_JUDGED).flatMap((name) => [...name, SPACE]));
  const [encoding = 'windows-1252'] =
    CANDIDATES.find(([each, isLikely]) => {
      const text = decoded(pooled, each);
      return text !== undefined && isLikely(text, pooled);
    }) ?? [];
  return (name) => decoded(name, 'utf-8') ?? decoded(name, encoding) ?? decoded(name, 'windows-1252') ?? '';
}

/** The bytes of a text that was decoded as Windows-1252, or as Latin-1. */
export function bytesOfWestern(text: string): Uint8Array {
  const upper =
    decoded(
      Uint8Array.from({ length: 32 }, (_, i) => 0x80 + i),
      'windows-1252',
    ) ?? '';
  return Uint8Array.from(text, (letter) =>
    upper.includes(letter) ? 0x80 + upper.indexOf(letter) : letter.charCodeAt(0),
  );
}
