import type { Source } from "../syntax/source";
import { callFunction } from "./calls";
import { Course } from "./course";
import type { BuildScript } from "./model";
import { declaredValue } from "./names";
import type { Reading, Setting } from "./reading";

const MAX_STEPS = 100_000;
const ALONE: Setting = { load: () => undefined, host: { os: "", arch: "" }, given: {} };

/**
 * Reads a build script by following its values through variables, calls, fields and loops.
 * It is never run: what it would learn from the disk or from a process stays unknown.
 */
export function readBuildScript(source: Source, setting = ALONE): BuildScript {
  const script: BuildScript = {
    modules: [],
    programs: [],
    imports: new Map(),
    exports: new Map(),
    roots: [],
    paths: [],
  };
  const reading: Reading = {
    ...setting,
    script,
    course: new Course(),
    calls: [],
    spent: new Map(),
    constants: new Map(),
    births: new Map(),
    stepsLeft: MAX_STEPS,
    depth: 0,
  };
  const [main] = source.membersNamed("build");
  const entry = main && declaredValue(source.tree(main), reading);
  if (entry?.kind === "function") callFunction(entry.node, [{ kind: "builder", via: [] }], reading);

  // The others may be called in a way that was not followed.
  for (const member of source.members()) {
    const node = member.kind === "fn" ? source.tree(member) : undefined;
    if (node && !reading.spent.has(node)) reading.course.branch(false, () => callFunction(node, [], reading));
  }
  const roots = script.modules.flatMap(({ root }) =>
    root?.kind === "path" && root.via.length === 0 ? [root.path] : [],
  );
  script.roots = [...new Set(roots)];
  return script;
}
