// Reading and writing XML trees. Neither a DTD nor any entity that one declares is ever loaded.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { decodeText, messageOf } from '../../../util/text';

export type Element = XmlElement;

export function readXml(bytes: Uint8Array): Element {
  try {
    const { root } = parseXml(decodeText(bytes).trimStart(), { ignoreUndefinedEntities: true });
    if (root) return root;
  } catch (cause) {
    throw new Error(`its XML is damaged or cut short (${messageOf(cause)})`, { cause });
  }
  throw new Error('its XML is empty');
}

/** The child elements of a name, or all of them. */
export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  return (parent?.children ?? []).filter(
    (child): child is Element => child instanceof XmlElement && (name ?? child.name) === child.name,
  );
}

/** The first element down a path of names. */
export function find(parent: Element | undefined, ...path: string[]): Element | undefined {
  return path.reduce((element, name) => childrenOf(element, name).at(0), parent);
}

export function textAt(parent: Element | undefined, ...path: string[]): string {
  return find(parent, ...path)?.text.trim() ?? '';
}

export function attributeOf(element: Element | undefined, name: string): string | undefined {
  return element?.attributes[name];
}

export function numberFrom(text: string | undefined, fallback: number): number {
  const value = parseFloat(text ?? '');
  return Number.isFinite(value) ? value : fallback;
}

/** An element to be written. `false` stands for one that is left out. */
export type Markup = false | { readonly name: string; readonly attributes: Attributes; readonly content: Content };
type Attributes = Readonly<Record<string, string | number | undefined>>;
type Content = string | number | readonly Markup[];

export function tag(name: string, content: Content = [], attributes: Attributes = {}): Markup {
  return { name, attributes, content };
}

/** Characters that XML cannot hold at all become spaces. */
export function fitForXml(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

function escape(text: string | number): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return fitForXml(String(text)).replace(/[&<>"]/g, (character) => entities[character]);
}

export function serialise(markup: Markup, indent: string = ''): string {
  if (!markup) return '';
  const { name, attributes, content } = markup;
  const opening = `${indent}<${name}${Object.entries(attributes)
    .map(([key, value]) => (value === undefined ? '' : ` ${key}="${escape(value)}"`))
    .join('')}`;
  if (typeof content !== 'object') return `${opening}>${escape(content)}</${name}>\n`;
  const inner = content.map((child) => serialise(child, `${indent}  `)).join('');
  return inner ? `${opening}>\n${inner}${indent}</${name}>\n` : `${opening}/>\n`;
}
