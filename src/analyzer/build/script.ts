import { captureOf } from "../resolve/captures";
import { lookUp } from "../resolve/scope";
import { decode } from "../syntax/bytes";
import { unquote } from "../syntax/literals";
import { closest, type Node } from "../syntax/node";
import { Kind } from "../syntax/scan";
import type { Source } from "../syntax/source";
import type { Tokens } from "../syntax/tokens";

/** A root file, relative to build.zig; or a module that a dependency exports. */
export type ModuleTarget = { path: string } | { dependency: string; module: string };

/** What a build.zig states plainly. A name that is computed, or that has two meanings, maps to nothing. */
export interface BuildScript {
  /** From `addImport`, `addAnonymousImport`, `addOptions` and `.imports`. */
  imports: Map<string, ModuleTarget | undefined>;
  /** The same, with the root file of the module that each is added to, where that is plain. */
  bindings: { importer: string; name: string; target: ModuleTarget | undefined }[];
  /** From `addModule`. */
  exports: Map<string, ModuleTarget | undefined>;
  /** Every `root_source_file`. */
  roots: string[];
}

/** Where a build.zig.zon says that a dependency is. */
export interface Dependency {
  path?: string;
  hash?: string;
}

const MAX_HOPS = 16;
const LANDMARKS = /^(addImport|addAnonymousImport|addOptions|addModule|module|root_source_file)$/;

/** Reads a build script. It is never run. */
export function readBuildScript(source: Source): BuildScript {
  const { tokens } = source;
  const script: BuildScript = { imports: new Map(), bindings: [], exports: new Map(), roots: [] };
  const bind = (
    names: BuildScript["imports"],
    name: string | undefined,
    target: ModuleTarget | undefined,
  ): void => {
    if (name === undefined) return;
    const agrees = !names.has(name) || JSON.stringify(names.get(name)) === JSON.stringify(target);
    names.set(name, agrees ? target : undefined);
  };
  const addImport = (
    importer: ModuleTarget | undefined,
    name: string | undefined,
    target: ModuleTarget | undefined,
  ): void => {
    bind(script.imports, name, target);
    if (importer && "path" in importer && name !== undefined)
      script.bindings.push({ importer: importer.path, name, target });
  };

  for (let token = 1; token < tokens.count; token++) {
    if (tokens.kind(token - 1) !== Kind.Dot || !LANDMARKS.test(tokens.slice(token))) continue;
    const use = source.nodeAt(token).parent?.parent;
    const [, first, second] = use?.children ?? [];
    const word = tokens.slice(token);
    if (use?.type === "assignment_expression") {
      const list = use.parent?.parent;
      const options = closest(list, (outer) => outer.child("left")?.text === ".imports")?.parent?.parent;
      if (word === "module") addImport(rootOf(options), stringOf(fieldOf(list, "name")), moduleOf(first));
      const root = word === "root_source_file" ? pathOf(first) : undefined;
      if (root !== undefined) script.roots.push(root);
    } else if (use?.type === "call_expression" && word.startsWith("add")) {
      const target = word === "addImport" ? moduleOf(second) : rootOf(second);
      if (word === "addModule") bind(script.exports, stringOf(first), target);
      else addImport(moduleOf(use.child("function")?.child("object")), stringOf(first), target);
    }
  }
  return script;
}

/** The `.dependencies` of a build.zig.zon. */
export function readDependencies(tokens: Tokens): Map<string, Dependency> {
  const fields = (value: number | undefined): Map<string, number> => {
    const found = new Map<string, number>();
    if (value === undefined || tokens.kind(value + 1) !== Kind.OpenBrace) return found;
    for (let token = value + 2; token < tokens.partner(value + 1); token = tokens.after(token)) {
      if (tokens.kind(token) === Kind.Equals) found.set(decode(tokens.name(token - 1)), token + 1);
    }
    return found;
  };
  const text = (token: number | undefined): string | undefined =>
    token !== undefined && tokens.kind(token) === Kind.String
      ? decode(unquote(tokens.slice(token)))
      : undefined;

  const dependencies = new Map<string, Dependency>();
  for (const [name, value] of fields(fields(0).get("dependencies"))) {
    const entry = fields(value);
    dependencies.set(name, { path: text(entry.get("path")), hash: text(entry.get("hash")) });
  }
  return dependencies;
}

function moduleOf(written: Node | undefined, hops = 0): ModuleTarget | undefined {
  const node = hops < MAX_HOPS ? definitionOf(written) : undefined;
  if (node?.child("member")?.name === "root_module") {
    const options = definitionOf(node.child("object"))?.children[1];
    return rootOf(options) ?? moduleOf(fieldOf(options, "root_module"), hops + 1);
  }
  const [callee, first, second] = node?.children ?? [];
  const method = methodOf(node);
  if (method === "createModule") return rootOf(first);
  if (method === "addModule") return rootOf(second);
  const fetch = method === "module" ? definitionOf(callee?.child("object")) : undefined;
  const dependency = /^(lazyD|d)ependency$/.test(methodOf(fetch) ?? "")
    ? stringOf(fetch?.children[1])
    : undefined;
  const module = stringOf(first);
  return dependency !== undefined && module !== undefined ? { dependency, module } : undefined;
}

function rootOf(options: Node | undefined): ModuleTarget | undefined {
  const path = pathOf(fieldOf(options, "root_source_file"));
  return path === undefined ? undefined : { path };
}

/** `b.path("…")`, where `b` is the builder and not a dependency; or the older `.{ .path = "…" }`. */
function pathOf(written: Node | undefined): string | undefined {
  const node = definitionOf(written);
  const isOwn = definitionOf(node?.child("function")?.child("object"))?.type === "parameter";
  return stringOf(methodOf(node) === "path" && isOwn ? node?.children[1] : fieldOf(node, "path"));
}

function methodOf(node: Node | undefined): string | undefined {
  return node?.type === "call_expression" ? node.child("function")?.child("member")?.name : undefined;
}

function fieldOf(initializer: Node | undefined, name: string): Node | undefined {
  const fields = definitionOf(initializer)?.childOfType("initializer_list")?.children;
  return fields?.find((field) => field.child("left")?.child("member")?.name === name)?.child("right");
}

function stringOf(written: Node | undefined): string | undefined {
  const node = definitionOf(written);
  return node?.type === "string" ? decode(unquote(node.text)) : undefined;
}

/** Sees through constants, captures, `.?` and `orelse return`. */
function definitionOf(written: Node | undefined): Node | undefined {
  let node = written;
  for (let hops = 0; node && hops < MAX_HOPS; hops++) {
    const isUnwrapped =
      node.type === "null_coercion_expression" ||
      (node.type === "binary_expression" && node.child("right")?.type === "return_expression");
    if (isUnwrapped) {
      node = node.children[0];
    } else if (node.type === "identifier") {
      const found = lookUp(node.name, node);
      if (found?.type === "parameter") return found;
      const capture = found?.type === "identifier" ? captureOf(found) : undefined;
      const isConstant = found?.child("name")?.preceding === "const";
      node = capture?.kind === "payload" ? capture.operand : isConstant ? found?.child("value") : undefined;
    } else {
      return node;
    }
  }
  return undefined;
}
