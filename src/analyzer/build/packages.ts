import { encode } from "../syntax/bytes";
import type { Source } from "../syntax/source";
import { readDependencies } from "../syntax/zon";
import { evaluate } from "./evaluate";
import type { Frame, Interpreter } from "./interpreter";
import { AS_DEPENDENCY, type DependencyCall, Reachability } from "./model";
import { interpret } from "./script";
import { literal, ofBytes, record, tuple, UNKNOWN, type Value } from "./values";

const MAX_PACKAGES = 500;

/**
 * `@import("root")` in a build script: the build runner, whose `dependencies` lists every package with its
 * script. It is what `lazyImport` searches, and some scripts search it themselves.
 */
export function buildRunner(frame: Frame): Value {
  const { source, load, flow } = frame.interpreter;
  // Packages that a plain build does not use are not worth reading.
  if (flow.reachabilitySince() === Reachability.Never) return UNKNOWN;
  const packages: Record<string, Value> = {};
  const scripts = new Map([[source.path, source]]);
  const dependenciesOf = (script: Source): Value => {
    const manifest = load(script, "build.zig.zon");
    const names = manifest ? [...readDependencies(manifest.tokens).keys()].map(encode) : [];
    const pairs = names.map((name) => {
      const found = load(script, name);
      // A package's path serves as its hash.
      const hash = encode(found?.path ?? "/missing");
      if (found && !scripts.has(found.path)) scripts.set(found.path, found);
      packages[hash] ??= record({ available: literal(false) }, flow);
      return tuple([ofBytes(name), ofBytes(hash)], flow);
    });
    frame.interpreter.stepsLeft -= pairs.length;
    return tuple(pairs, flow);
  };
  const rootDependencies = dependenciesOf(source);
  for (const [path, script] of scripts) {
    if (scripts.size > MAX_PACKAGES) return UNKNOWN;
    if (script !== source)
      packages[encode(path)] = record(
        { build_zig: evaluate(script.root, frame), deps: dependenciesOf(script) },
        flow,
      );
  }
  const dependencies = record({ packages: record(packages, flow), root_deps: rootDependencies }, flow);
  return record({ dependencies }, flow);
}

/** `dependency.namedLazyPath(name)`, for which the dependency's own script is read. */
export function namedPath(via: DependencyCall[], name: string, interpreter: Interpreter): Value {
  const { load, host, dependencies } = interpreter;
  const key = JSON.stringify(via);
  if (!dependencies.has(key)) {
    let script: Source | undefined = interpreter.source;
    for (const call of via) script = script && load(script, encode(call.name));
    // Half of the steps, so that packages which depend on each other come to an end.
    const steps = Math.floor(interpreter.stepsLeft / 2);
    const given = { ...via.at(-1)?.given, [AS_DEPENDENCY]: "true" };
    const read = script && interpret(script, { load, host, given }, steps);
    interpreter.stepsLeft -= steps - (read?.stepsLeft ?? steps);
    dependencies.set(key, read?.script.isPartial ? undefined : read?.namedPaths);
  }
  const path = dependencies.get(key)?.get(name);
  return path?.kind === "path" ? { ...path, via: [...via, ...path.via] } : UNKNOWN;
}
