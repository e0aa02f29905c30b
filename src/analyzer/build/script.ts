import type { Source } from "../syntax/source";
import { callFunction } from "./calls";
import { ControlFlow } from "./control-flow";
import type { BuildContext, Interpreter } from "./interpreter";
import type { BuildScript } from "./model";
import { declaredValue } from "./names";

const MAX_STEPS = 100_000;
const ALONE: BuildContext = { load: () => undefined, host: { os: "", arch: "" }, given: {} };

/**
 * Reads a build script by following its values through variables, calls, fields and loops.
 * It is never run: what it would learn from the disk or from a process stays unknown.
 */
export function readBuildScript(source: Source, context = ALONE): BuildScript {
  const script: BuildScript = {
    modules: [],
    programs: [],
    imports: new Map(),
    exports: new Map(),
    roots: [],
    paths: [],
  };
  const interpreter: Interpreter = {
    ...context,
    script,
    flow: new ControlFlow(),
    calls: [],
    spent: new Map(),
    constants: new Map(),
    createdUnder: new Map(),
    stepsLeft: MAX_STEPS,
    depth: 0,
  };
  const [main] = source.membersNamed("build");
  const entry = main && declaredValue(source.tree(main), interpreter);
  if (entry?.kind === "function") callFunction(entry.node, [{ kind: "builder", via: [] }], interpreter);

  // The others may be called in a way that was not followed.
  for (const member of source.members()) {
    const node = member.kind === "fn" ? source.tree(member) : undefined;
    if (node && !interpreter.spent.has(node))
      interpreter.flow.branch(false, () => callFunction(node, [], interpreter));
  }
  const roots = script.modules.flatMap(({ root }) =>
    root?.kind === "path" && root.via.length === 0 ? [root.path] : [],
  );
  script.roots = [...new Set(roots)];
  return script;
}
