// The score on paper: printed, or saved as a PDF.
import type { Colours } from '../../score/compare';
import type { Piece } from '../../score/piece';
import { fileNameOf, messageOf } from '../../util/text';
import { download } from '../file-urls';
import type { Ports } from '../ports';
import { reportMissing } from './missing-notes';
import { loadScore } from './score-loader';
import type { Paper } from './workspace';

export type PaperWay = 'print' | 'pdf';

interface Sheets {
  readonly piece: Piece;
  readonly colours: Colours;
  readonly paper: Paper;
  /** It holds the frame that is printed. */
  readonly parent: Element;
}

async function putOut(way: PaperWay, ports: Ports, { piece, colours, paper, parent }: Sheets): Promise<void> {
  const { staves } = ports.take.options.value;
  const { scoreOf, pagesOf, printScore, PAPER_POINTS } = await loadScore();
  const score = scoreOf(piece, colours, staves);
  reportMissing(ports, way === 'pdf' ? 'The PDF' : 'The print', staves === 'tab' ? 'txt' : 'musicxml');
  if (way === 'print') return printScore(score, paper, parent);
  const { pdfOf } = await import('../score/pdf');
  const parts = await pdfOf(pagesOf(score, paper), PAPER_POINTS[paper.format], piece.title);
  download(new File(parts, fileNameOf(piece.title, 'pdf'), { type: 'application/pdf' }));
}

export function putOnPaper(way: PaperWay, ports: Ports, sheets: Sheets): void {
  ports.notices.withdraw('export');
  putOut(way, ports, sheets).catch((error: unknown) =>
    ports.notices.post(
      'export',
      `The score cannot be ${way === 'pdf' ? 'saved as a PDF' : 'printed'}: ${messageOf(error)}.`,
    ),
  );
}
