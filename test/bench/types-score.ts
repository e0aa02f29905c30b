import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { declarationValue } from "../../src/analyzer/resolve/declarations";
import { describeType } from "../../src/analyzer/resolve/display/describe";
import { startRun } from "../../src/analyzer/resolve/run";
import { closest, isContainer } from "../../src/analyzer/syntax/node";
import { Zig } from "../../src/workspace/compiler/zig";
import { loadParser } from "../../src/workspace/files/grammar";
import { ProjectModel } from "../../src/workspace/model";
import { Workspace } from "../../src/workspace/workspace";
import { random } from "../support/random";

const LOCALS_PER_FILE = 30;
/** Generic code is compiled only where something uses it, so a few of each file's tests are compiled too. */
const TESTS_PER_FILE = 3;
/** These do not compile for every system. */
const SYSTEM_FILES = /^(os|c|Build|debug|Io\/(Dispatch|Kqueue|Uring|IoUring))\/|^(start|valgrind)|test\.zig$/;

/** For a seeded sample of std's locals and captures, how often the type shown is not `@TypeOf`. */
export async function measureTypes(setting, _folder?, { seed = 1, files = 150 } = {}) {
  const locals = await judgeLocals(setting, { seed, files });
  const count = (...verdicts) => locals.filter(({ verdict }) => verdicts.includes(verdict)).length;
  const [shown, compiled] = [count("same", "differs"), count("same", "differs", "none")];
  const percent = (part, whole) => `${part} (${((100 * part) / whole).toFixed(2)}%)`;
  return {
    heading: ["Locals sampled", "Compiled", "With a type shown", "Not `@TypeOf`"],
    rows: [[locals.length, compiled, percent(shown, compiled), percent(count("differs"), shown)]],
    locals,
  };
}

/** The compiler is asked in a copy of std, where each sampled local is followed by a `@compileLog`. */
export async function judgeLocals({ zig, lib }, { seed, files }) {
  const compiler = new Zig(zig);
  await compiler.settled;
  const workspace = new Workspace(new ProjectModel(await loadParser()), compiler.environment);
  const { shuffle } = random(seed);
  const paths = readdirSync(join(lib, "std"), { recursive: true, encoding: "utf8" }).sort();
  const chosen = shuffle(paths.filter((path) => path.endsWith(".zig") && !SYSTEM_FILES.test(path)));

  const locals = [];
  const texts = new Map();
  for (const path of chosen) {
    const source = texts.size < files && path !== "std.zig" && workspace.open(join(lib, "std", path));
    const sites = source ? shuffle(sitesIn(source)).slice(0, LOCALS_PER_FILE) : [];
    const edits = sites.flatMap(({ name, declaration, after }) => {
      const value = declarationValue({ node: declaration, frame: startRun(source, workspace, name) });
      if (value.denotes) return [];
      const shown = describeType(value.type);
      const row = source.tokens.row(name.first);
      locals.push({ place: `${path}:${row + 1} ${name.text}`, line: source.tokens.line(row).trim(), shown });
      return [[after, question(locals.length - 1, name.text, shown)]];
    });
    if (edits.length === 0) continue;
    const tests = shuffle(source.members().filter(({ kind }) => kind === "test")).slice(0, TESTS_PER_FILE);
    texts.set(
      path,
      instrument(source, edits, [
        ...sites.map(({ name }) => name),
        ...tests.map((test) => source.tree(test)),
      ]),
    );
  }
  const log = compile(zig, lib, texts);
  return locals.map((local, id) => ({ ...local, ...verdictOf(id, local.shown, log) }));
}

/** Each local without a written type, and each capture of a block, with the token that its scope starts after. */
function sitesIn(source) {
  const { tokens } = source;
  const sites = [];
  for (let token = 0; token < tokens.count; token++) {
    const isVariable = /^(const|var)$/.test(tokens.slice(token - 1)) && tokens.is(token + 1, "=");
    const isCapture = tokens.is(token + 1, "|") && tokens.is(token + 2, "{") && !tokens.is(token, "_");
    const name = (isVariable || isCapture) && source.nodeAt(token);
    const declaration = name?.parent;
    if (isCapture && declaration?.type === "payload")
      sites.push({ name, declaration: name, after: token + 2 });
    else if (
      declaration?.type === "variable_declaration" &&
      !declaration.member &&
      tokens.is(declaration.last, ";")
    )
      sites.push({ name, declaration, after: declaration.last });
  }
  return sites;
}

/** `!T` leaves the errors open. The type is logged first, in case the words shown do not compile. */
function question(id, name, shown) {
  const type = `@TypeOf(${name})`;
  const test = shown?.startsWith("!")
    ? `@typeInfo(${type}).error_union.payload == ${shown.slice(1)}`
    : `${type} == ${shown}`;
  const log = (key, value) =>
    ` @compileLog(if (@inComptime()) "${key} ${id} comptime" else "${key} ${id}", ${value});`;
  return log("is", type) + (shown ? log("same", test) : "");
}

/** A file's text with the questions in it, and with what holds some nodes made to compile. */
function instrument(source, questions, wanted) {
  const { tokens } = source;
  const edits = questions.map(([token, text]) => [tokens.end(token), tokens.end(token), text]);
  const members = new Set();
  for (const node of wanted) for (let at = node; at; at = at.parent) if (at.member) members.add(at);
  for (const node of members) {
    const { kind, keyword, name, body, last } = node.member;
    const isTest = kind === "test";
    const word = isTest ? `judged_${keyword}` : name !== undefined && tokens.slice(name);
    const isReachable = !closest(
      node.parent,
      (outer) => outer.member && !isContainer(outer.child("value") ?? outer),
    );
    if (!word || kind === "field" || !isReachable) continue;
    if (isTest) edits.push([tokens.start(keyword), tokens.start(body), `fn ${word}() anyerror!void `]);
    edits.push([tokens.end(last), tokens.end(last), ` comptime { _ = &${word}; }`]);
  }
  let { text } = tokens;
  for (const [from, to, added] of edits.sort((a, b) => b[0] - a[0]))
    text = text.slice(0, from) + added + text.slice(to);
  // Zig rejects the discard of a name that is also used.
  return text.replace(/^(\s*)_ = (\w+);/gm, "$1_ = &$2;");
}

function compile(zig, lib, texts) {
  const folder = mkdtempSync(join(tmpdir(), "zigtidy-types-"));
  try {
    const copy = join(folder, "lib");
    mkdirSync(copy);
    for (const name of readdirSync(lib)) if (name !== "std") symlinkSync(join(lib, name), join(copy, name));
    cpSync(join(lib, "std"), join(copy, "std"), { recursive: true, dereference: true });
    for (const [path, text] of texts) writeFileSync(join(copy, "std", path), text, "latin1");
    const imports = [...texts.keys()].map((path) => `_ = @import("${path}");`).join("\n");
    writeFileSync(join(copy, "std/std.zig"), `\npub const judged = {\n${imports}\n};\n`, { flag: "a" });
    writeFileSync(join(folder, "main.zig"), 'comptime { _ = @import("std").judged; }\n');
    writeFileSync(join(folder, "runner.zig"), "pub fn main() void {}\n");
    const args = ["test", "main.zig", "-fno-emit-bin", "--test-runner", "runner.zig", "--zig-lib-dir", copy];
    const caches = ["--cache-dir", "cache", "--global-cache-dir", "cache"];
    const { stdout, stderr } = spawnSync(zig, [...args, ...caches], {
      cwd: folder,
      encoding: "latin1",
      maxBuffer: 1 << 28,
    });
    const lines = [...(stdout + stderr).matchAll(/^@as\([^"]*"((?:is|same) [^"]+)"\), @as\(\w+, (.*)\)$/gm)];
    if (lines.length === 0) throw new Error(`The compiler logged nothing:\n${stderr.slice(0, 2000)}`);
    const log = new Map();
    for (const [, key, value] of lines) log.set(key, [...(log.get(key) ?? []), value]);
    return log;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** In generic code, the type shown must hold in every instance. A run at comptime counts if there is no other. */
function verdictOf(id, shown, log) {
  const key = log.has(`is ${id}`) ? id : `${id} comptime`;
  const [types, answers = []] = [log.get(`is ${key}`), log.get(`same ${key}`)];
  if (!types) return { verdict: "not compiled" };
  const isSame = answers.length === types.length && answers.every((answer) => answer === "true");
  return { verdict: !shown ? "none" : isSame ? "same" : "differs", actual: [...new Set(types)].join(" | ") };
}
