import { afterAll } from "vitest";
import { decode } from "../../src/analyzer/syntax/bytes";
import { Prober } from "../../src/workspace/compiler/prober";
import { Zig } from "../../src/workspace/compiler/zig";
import { Translator } from "../../src/workspace/translate-c/translator";
import { settledHover } from "./hovering";
import { project } from "./project";
import { ZIG } from "./toolchain";
import { model, positionOf } from "./workspace";

export const compiler = new Zig(ZIG);
await compiler.settled;
const shared = new Prober();
export const translator = new Translator();
afterAll(() => {
  shared.close();
  translator.close();
});

/** Writes main.zig less its `$`, and gives the hover there as the compiler completes it. */
export async function completeIn(folder, text, { prober = shared, program = ZIG, name = "main.zig" } = {}) {
  const path = folder.path(name);
  folder.write(name, text.replace("$", ""));
  const unsaved = new Map([[path, Buffer.from(text.replace("$", "")).toString("latin1")]]);
  const { hover, workspace } = await settledHover(
    { model, zig: compiler, translator },
    path,
    positionOf(text),
    unsaved,
  );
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
