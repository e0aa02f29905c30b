import type { Plan } from "../../../analyzer/imports/plan";
import { type Call, call, inBuffer, inWindow, normal, running, windowsOf } from "../../wire/calls";
import type { Observer } from "../../wire/editor";

/** Where a line is after an edit. One that is deleted gives the line that takes its place. */
interface Destination {
  line: number;
  fate: "stays" | "moves" | "goes";
}

/** Calls for after an edit, so that cursors and marks are with their line and views keep theirs. */
export async function followingCalls(
  seen: Observer,
  buffer: number,
  plan: Plan,
  { lineCount, marksFollow }: { lineCount: number; marksFollow: boolean },
): Promise<Call[]> {
  const follow = follower(plan, Math.max(lineCount, 1));
  const [windows] = await seen.see([windowsOf(buffer)]);
  const views = await seen.see(
    windows.map((window) => inWindow(window, [call("fn.winsaveview"), call("fn.win_gettype")])),
  );
  const marks = (await seen.run([call("fn.getmarklist", buffer), call("fn.getmarklist")]))
    .flat()
    .filter(({ mark, pos }) => pos[0] === buffer && /^'[a-zA-Z<>'"]$/.test(mark));

  const calls: Call[] = [];
  for (const { mark, pos } of marks) {
    const { line, fate } = follow(pos[1]);
    if (fate === "goes" || (fate === "moves" && !marksFollow))
      calls.push(inBuffer(buffer, [call("fn.setpos", mark, [buffer, line, pos[2], 0])]));
    // A hidden buffer's cursor cannot be set, so it is put on the `"` mark when the buffer is next shown.
    if (mark === `'"` && fate !== "stays" && views.every(([, type]) => type === "autocmd")) {
      const callback = running([normal('g`"')]);
      calls.push(call("api.nvim_create_autocmd", "BufWinEnter", { buffer, once: true, callback }));
    }
  }
  for (const [index, [view]] of views.entries()) {
    const top = follow(view.topline);
    const topline = top.fate === "stays" && view.topline > 1 ? top.line : view.topline;
    calls.push(
      inWindow(windows[index] ?? 0, [
        call("fn.winrestview", { ...view, topline, lnum: follow(view.lnum).line }),
      ]),
    );
  }
  return calls;
}

/** Lines count from 1. */
function follower(plan: Plan, lineCount: number): (line: number) => Destination {
  const moved = new Map<number | string, number>();
  let shift = 0;
  for (const { start, end, lines } of plan) {
    for (const [index, row] of lines.entries()) moved.set(row, start + shift + index + 1);
    shift += lines.length - (end - start);
  }
  return (line) => {
    const destination = moved.get(line - 1);
    if (destination) return { line: destination, fate: "moves" };
    let offset = 0;
    for (const { start, end, lines } of plan) {
      if (line <= start) break;
      if (line <= end) return { line: Math.min(start + offset + 1, lineCount), fate: "goes" };
      offset += lines.length - (end - start);
    }
    return { line: Math.min(line + offset, lineCount), fate: "stays" };
  };
}
