/** Builtins for pointers, memory and atomics. */
export const MEMORY = `
@ptrCast(pointer: anytype) anytype
  The same address as the pointer type that the context wants. It cannot raise the alignment, or drop \`const\`
  or \`volatile\`.
@alignCast(pointer: anytype) anytype
  The pointer with the alignment that the context wants. An address that lacks it is illegal behaviour.
@constCast(pointer: anytype) anytype
  The pointer without its \`const\`.
@volatileCast(pointer: anytype) anytype
  The pointer without its \`volatile\`.
@addrSpaceCast(pointer: anytype) anytype
  The pointer in the address space that the context wants.
@intFromPtr(pointer: anytype) usize
  A pointer's address as a number.
@ptrFromInt(address: usize) anytype
  A pointer to this address, of the type that the context wants. Only an optional or \`allowzero\` one takes 0.
@fieldParentPtr(comptime name: []const u8, field: anytype) anytype
  From a pointer to the field of this name, a pointer to what holds it. The context gives that type.
@bitCast(value: anytype) anytype
  The same bits, read as the type that the context wants. Both types must have as many.

@memcpy(noalias destination: anytype, noalias source: anytype) void
  Copies elements between two regions of equal length, which must not overlap.
@memmove(destination: anytype, source: anytype) void
  Copies elements between two regions of equal length, which may overlap. Since Zig 0.15.
@memset(destination: anytype, element: anytype) void
  Stores one value in every element of a slice, or of an array behind a pointer.
@prefetch(pointer: anytype, comptime options: PrefetchOptions) void
  Hints that the processor should load this address into its cache. It changes nothing but speed.

@atomicLoad(comptime T: type, pointer: *const T, comptime order: AtomicOrder) T
  Reads a value in one indivisible step.
@atomicStore(comptime T: type, pointer: *T, value: T, comptime order: AtomicOrder) void
  Writes a value in one indivisible step.
@atomicRmw(comptime T: type, pointer: *T, comptime op: AtomicRmwOp, operand: T, comptime order: AtomicOrder) T
  Changes a value in one indivisible step, and gives what it was before.
@cmpxchgStrong(comptime T: type, pointer: *T, expected: T, new: T, success: AtomicOrder, failure: AtomicOrder) ?T
  Atomically stores \`new\` if it finds \`expected\`, and gives null. Otherwise it gives what it found.
@cmpxchgWeak(comptime T: type, pointer: *T, expected: T, new: T, success: AtomicOrder, failure: AtomicOrder) ?T
  As \`@cmpxchgStrong\`, but it may fail even on a match, so it belongs in a loop. Null means that it stored.

@wasmMemorySize(comptime index: u32) usize
  How many pages of 64 KiB a WebAssembly memory has.
@wasmMemoryGrow(comptime index: u32, pages: usize) isize
  Adds pages to a WebAssembly memory. Gives how many it had before, or -1 if it could not grow.
`;
