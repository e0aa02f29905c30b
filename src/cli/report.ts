import { withSlashes } from "../workspace/files/disk";
import type { Job } from "./arguments";
import type { Outcome } from "./examine";
import { stderr, stdout } from "./output";
import type { Remark } from "./tidy";

/** Prints what became of each file, and keeps count. */
export class Report {
  private readonly tally = { tidy: 0, changed: 0, failed: 0, skipped: 0 };

  constructor(private readonly job: Job) {}

  get status(): number {
    return this.tally.failed > 0 ? 2 : Number(this.tally.changed > 0 && this.job.mode !== "write");
  }

  add(path: string, { state, remarks, findings, diff }: Outcome): void {
    const { format, mode, stdinName } = this.job;
    this.tally[state]++;
    for (const remark of remarks) {
      stderr.write(asText(path, remark));
      if (format === "github")
        stdout.write(asAnnotation(path, remark, state === "failed" ? "error" : "warning"));
    }
    if (state !== "changed") return;
    if (findings) {
      const show = format === "github" ? asAnnotation : asText;
      stdout.write(findings.map((finding) => show(path, finding)).join(""));
    } else if (diff !== undefined) {
      stdout.write(Buffer.from(diff, "latin1"));
    } else if (mode === "check" || stdinName === undefined) {
      stdout.write(`${path}\n`);
    }
  }

  summarize(): void {
    const { tidy, changed, failed } = this.tally;
    const total = tidy + changed + failed;
    const verb = this.job.mode === "write" ? "organized" : "to organize";
    stderr.write(
      `${total} ${total === 1 ? "file" : "files"}: ${changed} ${verb}, ${tidy} tidy, ${failed} failed\n`,
    );
  }
}

export function asText(path: string, { row, message }: Remark): string {
  return `${path}${row === undefined ? "" : `:${row + 1}`}: ${message}\n`;
}

/** A workflow command of GitHub Actions, which finds a file only by its plain path in the repository. */
function asAnnotation(path: string, { row, message }: Remark, level = "error"): string {
  const file = withSlashes(path)
    .replace(/^(\.\/)+/, "")
    .replace(/[%\r\n:,]/g, encodeURIComponent);
  const line = row === undefined ? "" : `,line=${row + 1}`;
  return `::${level} file=${file}${line}::${message.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}
