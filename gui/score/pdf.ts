// Pages as a PDF, by PDFKit, which is loaded with this module. It draws the few elements of SVG that an engraving has.
import Academico from '@vexflow-fonts/academico/academico.otf';
import AcademicoBold from '@vexflow-fonts/academico/academico-bold.otf';
import Bravura from '@vexflow-fonts/bravura/bravura.otf';
import { create, type Font } from 'fontkit';
import PDFDocument from 'pdfkit';

/** The attributes of an element, with those that it inherits. */
type Style = Readonly<Partial<Record<string, string>>>;

const INHERITED = /^(font|fill|stroke)/;
const PIXELS_PER_POINT = 4 / 3;
const ANCHORS: Style = { middle: '0.5', end: '1' };
/** Text that the fonts lack is drawn by the browser, with so many pixels to its size. A line is up to twice that high. */
const PICTURE_SIZE = 96;

function bytesOf(base64: string): Uint8Array {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** VexFlow has them too, but as WOFF2, which PDFKit cannot embed. */
const FONTS = { Bravura: bytesOf(Bravura), Academico: bytesOf(Academico), AcademicoBold: bytesOf(AcademicoBold) };
const FACES = Object.entries(FONTS).map(([name, bytes]) => ({ name, face: create(bytes) as Font }));

function numberIn(style: Style, name: string): number {
  return parseFloat(style[name] ?? '0');
}

function drawPicture(pdf: PDFKit.PDFDocument, text: string, size: number, style: Style): void {
  const canvas = document.createElement('canvas');
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('this page does not allow drawing');
  const font = `${style['font-style'] ?? ''} ${style['font-weight'] ?? ''} ${PICTURE_SIZE}px Academico, serif`;
  canvas.width = Math.ceil(Object.assign(pen, { font }).measureText(text).width) + 1;
  canvas.height = 2 * PICTURE_SIZE;
  Object.assign(pen, { font }).fillText(text, 0, 1.5 * PICTURE_SIZE);
  const width = (size * canvas.width) / PICTURE_SIZE;
  const x = numberIn(style, 'x') - width * numberIn(ANCHORS, style['text-anchor'] ?? '');
  pdf.image(canvas.toDataURL(), x, numberIn(style, 'y') - 1.5 * size, { width });
}

function drawText(pdf: PDFKit.PDFDocument, text: string, style: Style): void {
  const size = numberIn(style, 'font-size') * (style['font-size']?.endsWith('pt') ? PIXELS_PER_POINT : 1);
  const families = (style['font-family'] ?? '').split(',').map((family) => family.trim());
  const font = families
    .map((family) => (family === 'Academico' && style['font-weight'] === 'bold' ? 'AcademicoBold' : family))
    .flatMap((family) => FACES.filter(({ name }) => name === family))
    .find(({ face }) => [...text].every((character) => face.hasGlyphForCodePoint(character.codePointAt(0) ?? 0)));
  if (!font) return drawPicture(pdf, text, size, style);
  pdf
    .font(font.name)
    .fontSize(size)
    .fillColor(style.fill ?? 'black');
  const x = numberIn(style, 'x') - pdf.widthOfString(text) * numberIn(ANCHORS, style['text-anchor'] ?? '');
  pdf.text(text, x, numberIn(style, 'y'), {
    baseline: 'alphabetic',
    lineBreak: false,
    oblique: style['font-style'] === 'italic',
  });
}

function drawShape(pdf: PDFKit.PDFDocument, style: Style): void {
  const { fill = 'black', stroke = 'none', opacity, d } = style;
  const isStroked = stroke !== 'none' && numberIn(style, 'stroke-width') > 0;
  if (opacity === '0' || (fill === 'none' && !isStroked)) return;
  pdf.lineWidth(numberIn(style, 'stroke-width'));
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => numberIn(style, name));
  if (d === undefined) pdf.rect(x, y, width, height);
  else pdf.path(d);
  if (fill === 'none') pdf.stroke(stroke);
  else if (isStroked) pdf.fillAndStroke(fill, stroke);
  else pdf.fill(fill);
}

function draw(pdf: PDFKit.PDFDocument, element: Element, inherited: Style): void {
  const style: Style = {
    ...inherited,
    ...Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
  };
  if (element.tagName === 'text') return drawText(pdf, element.textContent, style);
  if (element.tagName === 'path' || element.tagName === 'rect') return drawShape(pdf, style);
  pdf.save();
  const transforms = element instanceof SVGGElement ? element.transform.baseVal : [];
  for (const {
    matrix: { a, b, c, d, e, f },
  } of transforms)
    pdf.transform(a, b, c, d, e, f);
  const passed = Object.fromEntries(Object.entries(style).filter(([name]) => INHERITED.test(name)));
  for (const child of element.children) draw(pdf, child, passed);
  pdf.restore();
}

/** `size` is that of each page, in points. */
export function pdfOf(pages: readonly SVGElement[], size: readonly number[], title: string): Promise<BlobPart[]> {
  const pdf = new PDFDocument({ autoFirstPage: false, font: '', info: { Title: title, Creator: 'Lowdown' } });
  const parts: BlobPart[] = [];
  pdf.on('data', (part: BlobPart) => parts.push(part));
  const finished = new Promise<BlobPart[]>((resolve, reject) =>
    pdf.on('end', () => resolve(parts)).on('error', reject),
  );
  for (const [name, bytes] of Object.entries(FONTS)) pdf.registerFont(name, bytes);
  for (const page of pages) draw(pdf.addPage({ size: [...size], margin: 0 }), page, {});
  pdf.end();
  return finished;
}
