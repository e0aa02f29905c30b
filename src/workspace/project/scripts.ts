import type { BuildArguments, BuildScript } from "../../analyzer/build/model";
import { readBuildScript } from "../../analyzer/build/script";
import type { Source } from "../../analyzer/syntax/source";

/** A build script, with the files that went into it. */
export interface Read {
  script: BuildScript;
  inputs: { from: string; name: string; path?: string; text?: string }[];
}

const KEPT_SCRIPTS = 100;
const HOST = {
  os: { darwin: "macos", win32: "windows" }[String(process.platform)] ?? process.platform,
  arch: { x64: "x86_64", arm64: "aarch64" }[String(process.arch)] ?? "",
};
const kept = new Map<string, Read & { text: string }>();

/** Reads a build.zig, unless it and all that it imports are as they were the last time. */
export function readScript(
  source: Source,
  given: BuildArguments,
  load: (from: string, name: string) => Source | undefined,
): Read {
  const key = `${source.path}\0${JSON.stringify(given)}`;
  const { text } = source.tokens;
  const last = kept.get(key);
  const isSame = (input: Read["inputs"][number]): boolean => {
    const file = load(input.from, input.name);
    return file?.path === input.path && file?.tokens.text === input.text;
  };
  if (last?.text === text && last.inputs.every(isSame)) return last;

  const inputs = new Map<string, Read["inputs"][number]>();
  const script = readBuildScript(source, {
    host: HOST,
    given,
    load({ path: from }, name) {
      const file = load(from, name);
      inputs.set(`${from}\0${name}`, { from, name, path: file?.path, text: file?.tokens.text });
      return file;
    },
  });
  const read = { script, inputs: [...inputs.values()], text };
  if (kept.size >= KEPT_SCRIPTS) kept.clear();
  kept.set(key, read);
  return read;
}
