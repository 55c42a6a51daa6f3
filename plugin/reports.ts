import type { Report, ReportOf } from '../processor/live/messages';

/** Hands each report from the audio thread to those who listen for its kind. Reports are events, and no signal holds one. */
export class Reports {
  private readonly target = new EventTarget();

  on<Kind extends Report['kind']>(kind: Kind, listener: (report: ReportOf<Kind>) => void, until?: AbortSignal): void {
    this.target.addEventListener(kind, (event) => listener((event as CustomEvent<ReportOf<Kind>>).detail), {
      signal: until,
    });
  }

  dispatch(report: Report): void {
    this.target.dispatchEvent(new CustomEvent(report.kind, { detail: report }));
  }
}
