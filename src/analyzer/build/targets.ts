import { dataModelOf } from "../resolve/types/data-model";
import { STEPS_PER_RECORD } from "./cost";
import type { Call, Interpreter } from "./interpreter";
import type { BuildArguments, OptimizeMode, Target } from "./model";
import {
  codeOf,
  fieldOf,
  itemsOf,
  literal,
  NULL,
  record,
  type Struct,
  tagOf,
  textOf,
  tuple,
  UNKNOWN,
  type Value,
} from "./values";

const CPU_MODEL = /^Target\.\w+\.cpu\.(\w+)$/;
const NO_FEATURES = literal(".empty");
const QUERY_DEFAULTS = Object.entries({
  cpu_arch: NULL,
  os_tag: NULL,
  abi: NULL,
  os_version_min: NULL,
  os_version_max: NULL,
  glibc_version: NULL,
  cpu_model: literal(".determined_by_arch_os"),
  cpu_features_add: NO_FEATURES,
  cpu_features_sub: NO_FEATURES,
});

/** The tags for which a method of `Os.Tag`, `Cpu.Arch` or `Abi` holds. */
const FAMILIES = new Map(
  Object.entries({
    isDarwin: /^(macos|ios|tvos|watchos|visionos|driverkit|maccatalyst)$/,
    isBSD: /^(macos|ios|tvos|watchos|visionos|driverkit|maccatalyst|\w+bsd|dragonfly)$/,
    isWasm: /^wasm/,
    isX86: /^x86/,
    isArm: /^(arm|thumb)/,
    isThumb: /^thumb/,
    isAARCH64: /^aarch64/,
    isRISCV: /^riscv/,
    isMIPS: /^mips/,
    isPowerPC: /^powerpc/,
    isGnu: /^gnu/,
    isMusl: /^(musl|ohos)/,
    isAndroid: /^android/,
  }),
);

/** Zig 0.17 renamed the modes. */
const MODES = new Map<string | undefined, OptimizeMode>([
  ["Debug", "Debug"],
  ["debug", "Debug"],
  ["ReleaseSafe", "ReleaseSafe"],
  ["safe", "ReleaseSafe"],
  ["ReleaseFast", "ReleaseFast"],
  ["fast", "ReleaseFast"],
  ["ReleaseSmall", "ReleaseSmall"],
  ["small", "ReleaseSmall"],
]);

/** What `standardOptimizeOption` gives by default. Its name as a string depends on the version of Zig. */
export const DEFAULT_MODE = literal(".Debug");

/** The target that a `ResolvedTarget` stands for. Nothing for a null or a missing one. */
export function targetOf(resolved: Value | undefined): Target | undefined {
  if (!resolved || codeOf(resolved) === "null") return undefined;
  return spellQuery(fieldOf(resolved, "query"));
}

export function modeOf(value: Value | undefined): OptimizeMode | undefined {
  return MODES.get(tagOf(value));
}

/** A `std.Target.Query` as the compiler's flags. Of its CPU, what is not known is left out. */
function spellQuery(query: Value | undefined): Target {
  const [arch, os, abi] = ["cpu_arch", "os_tag", "abi"].map((name) => partOf(query, name));
  if (query?.kind !== "struct" || !arch || !os || !abi) return { kind: "unknown" };
  const version = ["major", "minor"].map((name) => codeOf(fieldOf(fieldOf(query, "glibc_version"), name)));
  const glibc = abi.startsWith("gnu") && !version.includes(undefined) ? `.${version.join(".")}` : "";
  const triple = abi === "native" ? `${arch}-${os}` : `${arch}-${os}-${abi}${glibc}`;

  const features = [
    ...(featuresOf(fieldOf(query, "cpu_features_add")) ?? []).map((name) => `+${name}`),
    ...(featuresOf(fieldOf(query, "cpu_features_sub")) ?? []).map((name) => `-${name}`),
  ].join("");
  const usual = arch === "native" ? "native" : "baseline";
  const model = fieldOf(query, "cpu_model");
  const named =
    modelName(fieldOf(model, "explicit")) ?? /^\.(native|baseline)$/.exec(codeOf(model) ?? "")?.[1];
  const cpu = (named ?? usual) + features;
  if (cpu !== usual) return { kind: "query", triple, cpu };
  return triple === "native-native" ? { kind: "host" } : { kind: "query", triple };
}

/** What `resolveTargetQuery` gives: the query, and the parts of `result` that follow from it. */
export function resolveQuery(query: Value, interpreter: Interpreter): Value {
  const { host, flow } = interpreter;
  interpreter.stepsLeft -= 2 * STEPS_PER_RECORD;
  if (query.kind !== "struct") return UNKNOWN;
  const isNative = partOf(query, "os_tag") === "native";
  const part = (name: string, native: string | undefined): Value => {
    const word = partOf(query, name) === "native" ? native : partOf(query, name);
    return word ? literal(`.${word}`) : UNKNOWN;
  };
  const model = fieldOf(fieldOf(query, "cpu_model"), "explicit") ?? UNKNOWN;
  const result = {
    os: record({ tag: part("os_tag", host.os) }, flow),
    cpu: record({ arch: part("cpu_arch", host.arch), model }, flow),
    abi: part("abi", isNative ? host.abi : undefined),
  };
  const own = record(Object.fromEntries(query.fields), flow);
  return record({ query: withQueryDefaults(own), result: record(result, flow) }, flow);
}

/** The inverse of `targetOf`. */
export function resolvedTarget(target: Target, interpreter: Interpreter): Value {
  if (target.kind === "unknown") return UNKNOWN;
  const { triple = "native", cpu } = target.kind === "query" ? target : {};
  return resolveQuery(parseQuery(triple, cpu, interpreter), interpreter);
}

/** What `Query.parse` makes of "thumb-freestanding-eabi" and "cortex_m4+vfp4d16sp". */
export function parseQuery(triple: string, cpu: string | undefined, { flow }: Interpreter): Value {
  const [, arch, os, abi, major, minor] =
    /^(\w+)(?:-(\w+)[\w.]*(?:-(\w+)(?:\.(\d+)\.(\d+))?[\d.]*)?)?$/.exec(triple) ?? [];
  const [, model, changes = ""] = /^(\w*)((?:[+-]\w+)*)$/.exec(cpu ?? "") ?? [];
  if (!arch) return UNKNOWN;
  const part = (word = "native"): Value => (word === "native" ? NULL : literal(`.${word}`));
  const features = (sign: RegExp): Value => tuple(changes.match(sign)?.map((name) => part(name)) ?? [], flow);
  const fields: Record<string, Value> = { cpu_arch: part(arch), os_tag: part(os), abi: part(abi) };
  if (major && minor) fields.glibc_version = record({ major: literal(major), minor: literal(minor) }, flow);
  if (model === "native" || model === "baseline") fields.cpu_model = literal(`.${model}`);
  else if (model)
    fields.cpu_model = record({ explicit: { kind: "std", path: `Target.${arch}.cpu.${model}` } }, flow);
  fields.cpu_features_add = features(/(?<=\+)\w+/g);
  fields.cpu_features_sub = features(/(?<=-)\w+/g);
  return withQueryDefaults(record(fields, flow));
}

/** The query of `standardTargetOptions`: the one that a dependency is given, or else the script's default. */
export function standardQuery(options: Value, interpreter: Interpreter): Value {
  const { given } = interpreter;
  if (!Object.hasOwn(given, "target") || given.target === "null") {
    const query = options.kind === "struct" ? fieldOf(options, "default_target") : UNKNOWN;
    return query ?? parseQuery("native", undefined, interpreter);
  }
  const [triple, cpu] = [given.target, given.cpu].map((code) => code && textOf(literal(code)));
  return triple ? parseQuery(triple, cpu, interpreter) : UNKNOWN;
}

/** `.target = …` reaches a dependency as the options `target` and `cpu`. */
export function targetArguments(value: Value): BuildArguments {
  const target = spellQuery(fieldOf(value, "query") ?? value);
  if (target.kind === "unknown") return {};
  const { triple = "native", cpu } = target.kind === "query" ? target : {};
  return { target: `"${triple}"`, ...(cpu && { cpu: `"${cpu}"` }) };
}

export function withQueryDefaults(query: Struct): Struct {
  for (const [name, value] of QUERY_DEFAULTS) if (!query.fields.has(name)) query.fields.set(name, value);
  return query;
}

/** The answer of a method of std's target types, such as `os.tag.isDarwin()`. Nothing for any other call. */
export function targetAnswer({ receiver, name }: Call): Value | undefined {
  const tag = tagOf(receiver);
  const holds = tag === undefined ? undefined : FAMILIES.get(name)?.test(tag);
  if (holds !== undefined) return literal(holds);
  if (name === "isEmpty" && receiver.kind !== "unknown") {
    const features = featuresOf(receiver);
    return features && literal(features.length === 0);
  }
  if (name === "isNative" && fieldOf(receiver, "cpu_arch")) {
    const { kind } = spellQuery(receiver);
    return kind === "unknown" ? UNKNOWN : literal(kind === "host");
  }
  const arch = tagOf(fieldOf(fieldOf(receiver, "cpu"), "arch"));
  const bits =
    arch && name === "ptrBitWidth" && dataModelOf(`${arch}--${tagOf(fieldOf(receiver, "abi"))}`)?.pointer;
  return bits ? literal(`${bits}`) : undefined;
}

/** A set of CPU features after `addFeature`, `removeFeature` or `addFeatureSet`. Nothing for any other call. */
export function changedFeatures({ receiver, name, values }: Call, { flow }: Interpreter): Value | undefined {
  if (!/^(add|remove)Feature(Set)?$/.test(name)) return undefined;
  const old = featuresOf(receiver);
  const given = featuresOf(name.endsWith("Set") ? (values[0] ?? UNKNOWN) : tuple(values, flow));
  if (!old || !given) return UNKNOWN;
  const kept = old.filter((feature) => !given.includes(feature));
  const names = name.startsWith("add") ? [...kept, ...given] : kept;
  return tuple(
    names.map((feature) => literal(`.${feature}`)),
    flow,
  );
}

/** The `cortex_m4` of `std.Target.arm.cpu.cortex_m4`. */
export function modelName(model: Value | undefined): string | undefined {
  return model?.kind === "std" ? CPU_MODEL.exec(model.path)?.[1] : undefined;
}

/** A query's architecture, system or ABI: "native" if it has none, and nothing if it is not known. */
function partOf(query: Value | undefined, name: string): string | undefined {
  const value = fieldOf(query, name) ?? NULL;
  return codeOf(value) === "null" ? "native" : tagOf(value);
}

function featuresOf(set: Value | undefined): string[] | undefined {
  const nameOf = (value: Value): string | undefined =>
    value.kind === "std" ? /\.(?:Feature|Set)\.(\w+)$/.exec(value.path)?.[1] : tagOf(value);
  if (!set || nameOf(set) === "empty") return [];
  const names = itemsOf(set)?.map(nameOf);
  return names?.every((name) => name !== undefined) ? names : undefined;
}
