/** The widths, in bits, of the integer types that differ by target. */
export interface DataModel {
  pointer: number;
  int: number;
  long: number;
}

export const ILP32: DataModel = { pointer: 32, int: 32, long: 32 };
export const LP64: DataModel = { pointer: 64, int: 32, long: 64 };

const POINTER_BITS: [RegExp, number][] = [
  [/^(avr|msp430|x86_16)$/, 16],
  [/64|^(s390x|amdgcn|bpfe[lb]|ve|alpha|kvx)$/, 64],
  [/32|^(x86|arm|thumb|mips|powerpc|sparc|xtensa|arc|csky|hexagon|m68k|m88k|or1k|nvptx|lanai|xcore)/, 32],
  [/^(hppa|microblaze|sh|kalimba|propeller)/, 32],
];
const APPLE = /^(macos|ios|tvos|watchos|visionos|driverkit|maccatalyst)$/;
const WINDOWS = /^(windows|uefi)$/;
/** The systems whose C types follow from the architecture alone. */
const PLAIN = /^(freestanding|other|linux|wasi|emscripten|\w+bsd|dragonfly|illumos|haiku|hurd|fuchsia)$/;

/** For a target such as "thumb-freestanding-eabi". Nothing for an architecture that is not known. */
export function dataModelOf(target = ""): DataModel | undefined {
  const [arch = "", os = "", abi = ""] = target.split("-");
  const pointer = /x32|abin32|ilp32/.test(abi) ? 32 : POINTER_BITS.find(([archs]) => archs.test(arch))?.[1];
  if (pointer === undefined) return undefined;
  const hasShortLong = WINDOWS.test(os) || /^(plan9|ps3)$/.test(os);
  return { pointer, int: Math.min(pointer, 32), long: hasShortLong ? 32 : Math.max(pointer, 32) };
}

/** `i8` or `u8`, as C's `char` is on a target. Nothing for a rare one. */
export function charType(target: string): string | undefined {
  const [arch = "", os = ""] = target.split("-");
  if (APPLE.test(os) || WINDOWS.test(os)) return "i8";
  if (!PLAIN.test(os)) return undefined;
  if (/^(aarch64|arm|thumb|riscv|powerpc|s390x|msp430|xtensa)/.test(arch)) return "u8";
  return /^(x86|wasm|avr|mips|sparc|loongarch)/.test(arch) ? "i8" : undefined;
}

/** The float that C's `long double` is on a target. Nothing for a rare one, or where Zig's versions differ. */
export function longDoubleType(target: string): string | undefined {
  const [arch = "", os = "", abi = ""] = target.split("-");
  const isIntel = arch === "x86" || arch === "x86_64";
  if (WINDOWS.test(os)) return isIntel && abi === "gnu" ? "f80" : "f64";
  if (APPLE.test(os)) return arch === "x86_64" ? "f80" : "f64";
  if (!PLAIN.test(os) || /android|ohos/.test(abi)) return undefined;
  if (isIntel) return arch === "x86" && os === "freestanding" ? undefined : "f80";
  if (/^(riscv|aarch64|wasm|s390x|loongarch64)/.test(arch)) return "f128";
  return /^(arm|thumb|msp430|xtensa)/.test(arch) ? "f64" : arch === "avr" ? "f32" : undefined;
}
