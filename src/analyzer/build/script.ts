import type { Source } from "../syntax/source";
import { callFunction } from "./calls";
import { ControlFlow } from "./control-flow";
import type { BuildContext, Frame, Interpreter } from "./interpreter";
import type { BuildScript } from "./model";
import { declaredValue } from "./names";

/** A few seconds' worth. Whatever takes memory costs steps too (see cost.ts), so this bounds both. */
const MAX_STEPS = 4_000_000;
const ALONE: BuildContext = { load: () => undefined, host: { os: "", arch: "" }, given: {} };

/**
 * Reads a build script by following its values through variables, calls, fields and loops.
 * It is never run: what it would learn from the disk or from a process stays unknown.
 */
export function readBuildScript(source: Source, context = ALONE): BuildScript {
  return interpret(source, context, MAX_STEPS).script;
}

export function interpret(source: Source, { load, host, given }: BuildContext, steps: number): Interpreter {
  const script: BuildScript = {
    modules: [],
    programs: [],
    imports: new Map(),
    exports: new Map(),
    roots: [],
    paths: [],
    isPartial: false,
  };
  const interpreter: Interpreter = {
    load,
    host,
    given,
    source,
    script,
    flow: new ControlFlow(),
    calls: [],
    spent: new Map(),
    declarations: new Map(),
    createdUnder: new WeakMap(),
    pathStrings: new Map(),
    usedStrings: new Set(),
    namedPaths: new Map(),
    dependencies: new Map(),
    stepsLeft: steps,
    depth: 0,
  };
  const top: Frame = { interpreter, locals: new Map() };
  const [main] = source.membersNamed("build");
  const entry = main && declaredValue(source.tree(main), top);
  if (entry?.kind === "function") callFunction(entry, [{ kind: "builder", via: [] }]);

  // The file's other functions may be called in a way that was not followed.
  for (const member of source.members()) {
    const node = member.kind === "fn" ? source.tree(member) : undefined;
    if (node && !interpreter.spent.has(node))
      interpreter.flow.branch(false, () => callFunction({ node, closure: top }, []));
  }
  const roots = script.modules.flatMap(({ root }) =>
    root?.kind === "path" && root.via.length === 0 ? [root.path] : [],
  );
  script.roots = [...new Set(roots)];
  script.paths = [...interpreter.pathStrings].map(([node, isOwn]) => ({
    file: node.source.path,
    token: node.first,
    isOwn,
    isShared: interpreter.usedStrings.has(node),
  }));
  script.isPartial ||= interpreter.stepsLeft < 0;
  return interpreter;
}
