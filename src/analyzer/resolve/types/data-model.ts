const POINTER_BITS: [RegExp, number][] = [
  [/^(avr|msp430|x86_16|ez80)$/, 16],
  [/64|^(s390x|amdgcn|bpfe[lb]|ve|alpha|kvx)$/, 64],
  [
    /32|^(x86|arm|thumb|mips|powerpc|sparc|xtensa|arc|csky|hexagon|m68k|or1k|nvptx|lanai|xcore|kalimba|propeller)/,
    32,
  ],
  [/^(hppa|microblaze|sh|m88k)/, 32],
];

/** The width of `usize` on a target such as "thumb-freestanding-eabi". Nothing for one that is not known. */
export function pointerBits(target: string): number | undefined {
  const [arch = "", , abi = ""] = target.split("-");
  if (/x32|abin32|ilp32/.test(abi)) return 32;
  return POINTER_BITS.find(([pattern]) => pattern.test(arch))?.[1];
}
