const QUIET_MS = 500;
const REDRAW_MS = 100;

/** A count on a terminal's last line, once a run has gone on for a while. */
export class Progress {
  private nextDraw = Date.now() + QUIET_MS;
  private isShown = false;

  constructor(
    private readonly total: number,
    /** Asked for late, since making Node's stream would slow a short run. */
    private readonly stream: () => NodeJS.WriteStream,
    private readonly unit = "files",
  ) {}

  update(done: number): void {
    if (Date.now() < this.nextDraw || !this.stream().isTTY) return;
    this.nextDraw = Date.now() + REDRAW_MS;
    this.isShown = true;
    this.stream().write(`\r${done}/${this.total} ${this.unit}`);
  }

  /** Call before any other output. */
  clear(): void {
    if (this.isShown) this.stream().write("\r\x1b[K");
    this.isShown = false;
  }
}
