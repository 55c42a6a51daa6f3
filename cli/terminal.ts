// What the command line shows.

const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** Control characters in a name or a title must neither break the line nor command the terminal. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export class Terminal {
  private hasBar = false;

  constructor(private readonly isQuiet: boolean = false) {}

  /** Draws a bar, if there is a terminal to draw it on. */
  readonly progress = (done: number): void => {
    if (this.isQuiet || !process.stderr.isTTY) return;
    this.hasBar = true;
    process.stderr.write(
      `${CLEAR_LINE}${'█'.repeat(Math.round(BAR_WIDTH * done)).padEnd(BAR_WIDTH, '░')} ${Math.floor(100 * done)}%`,
    );
  };

  say(line: string): void {
    this.clearBar();
    if (!this.isQuiet) console.log(oneLine(line));
  }

  complain(line: string): void {
    this.clearBar();
    console.error(`lowdown: ${oneLine(line)}`);
  }

  private clearBar(): void {
    if (this.hasBar) process.stderr.write(CLEAR_LINE);
    this.hasBar = false;
  }
}
