import { setTimeout } from "node:timers/promises";
import { hoverAt } from "../../analyzer/hover/hover";
import { LARGE_FILE_BYTES } from "../../analyzer/limits";
import { unlessRefused } from "../../analyzer/refusal";
import type { Request } from "../request";
import { isZig } from "../wire/facts";

const DELAY_MS = 150;
/** These keep it short, since a save may come at any moment. */
const MAX_MEMBER_TOKENS = 3000;
const MAX_TOKENS = 40;
const NO_OTHER_FILES = { load: () => undefined };

class Pause {
  latest?: Request;
}

/** Once edits have paused, parses what a hover on the cursor's line would need of this file. */
export async function readAhead(request: Request): Promise<void> {
  const pause = request.session.state(Pause);
  pause.latest = request;
  await setTimeout(DELAY_MS);
  if (pause.latest !== request) return;
  pause.latest = undefined;
  if (!isZig(request.buffer) || request.buffer.bytes > LARGE_FILE_BYTES) return;
  unlessRefused(() => {
    const source = request.source();
    const { tokens } = source;
    const row = request.view.cursor[0] - 1;
    const first = tokens.tokenAt(tokens.lineStart(row) - 1) + 1;
    const member = source.members().find(({ last }) => last >= first);
    if (!member || member.last - member.first > MAX_MEMBER_TOKENS) return;
    for (let token = first; token < first + MAX_TOKENS && tokens.row(token) === row; token++)
      hoverAt(
        source,
        [row, tokens.start(token) - tokens.lineStart(row)],
        NO_OTHER_FILES,
        request.session.options.hover,
      );
  }, undefined);
}
