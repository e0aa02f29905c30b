import { afterAll } from "vitest";
import { hoverAt } from "../../src/analyzer/hover/hover";
import { decode } from "../../src/analyzer/syntax/bytes";
import { DEFAULTS } from "../../src/options/options";
import { Prober } from "../../src/workspace/compiler/prober";
import { Zig } from "../../src/workspace/compiler/zig";
import { Workspace } from "../../src/workspace/workspace";
import { project } from "./project";
import { ZIG } from "./toolchain";
import { model, positionOf } from "./workspace";

export const compiler = new Zig(ZIG);
await compiler.settled;
const shared = new Prober();
afterAll(() => shared.close());

/** Writes main.zig less its `$`, and gives the hover there as the compiler completes it. */
export async function completeIn(folder, text, { prober = shared, program = ZIG, name = "main.zig" } = {}) {
  const path = folder.path(name);
  folder.write(name, text.replace("$", ""));
  const workspace = new Workspace(
    model,
    compiler.environment,
    new Map([[path, Buffer.from(text.replace("$", "")).toString("latin1")]]),
  );
  const hover = hoverAt(workspace.open(path), positionOf(text), workspace, DEFAULTS.hover);
  const result = await prober.complete(hover, workspace, { program, folder: folder.root });
  return (
    result && {
      code: decode(result.hover.code.map((line) => line.text).join("\n")),
      line: result.figures?.replace(/ \(\w+-\w+-\w+, Debug\)$/, ""),
    }
  );
}

export const completed = (text, files = {}) => completeIn(project(files), text);

/** The line of figures, without the target unless more than that was assumed. */
export const figures = async (text, files = {}) => (await completed(text, files))?.line;
