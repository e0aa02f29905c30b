/** Builtins that steer the compiler, the linker and the running program. */
export const PROGRAM = `
@import(comptime name: []const u8) anytype
  A module by its name, or a file by its path from this one. A .zig file is a struct, and a .zon file a value.
@embedFile(comptime path: []const u8) *const [len:0]u8
  A file's bytes as a string constant. The path starts from this file's folder.
@export(comptime pointer: *const anyopaque, comptime options: ExportOptions) void
  Gives the linker a symbol for what the pointer points to.
@extern(comptime T: type, comptime options: ExternOptions) T
  A pointer to a symbol that the linker is to find elsewhere.

@compileError(comptime message: []const u8) noreturn
  Fails the compile with this message, if the compiler ever analyses this code.
@compileLog(...) void
  Prints its arguments while compiling. The compile then fails, so that none is left in by mistake.
@inComptime() bool
  Whether this code is being run by the compiler.
@setEvalBranchQuota(comptime quota: u32) void
  Lets this comptime evaluation make more calls and loop rounds than the usual 1,000.
@setRuntimeSafety(comptime enabled: bool) void
  Turns the safety checks on or off in this scope, whatever the build mode.
@setFloatMode(comptime mode: FloatMode) void
  Chooses, for this scope, between exact IEEE arithmetic (\`.strict\`) and faster shortcuts (\`.optimized\`).
@branchHint(comptime hint: BranchHint) void
  Tells the optimizer how often this branch or function runs. It must be the first statement there.
@disableInstrumentation() void
  Keeps the hooks of fuzzers and sanitizers out of this function.
@disableIntrinsics() void
  Stops the optimizer from turning this function's code into calls such as \`memcpy\`.

@call(comptime modifier: CallModifier, function: anytype, arguments: anytype) anytype
  Calls a function with a tuple of arguments. The modifier can force or forbid inlining and tail calls.
@panic(message: []const u8) noreturn
  Ends the program through its panic handler, which by default prints the message and a stack trace.
@trap() noreturn
  Ends the program at once with an invalid instruction. No handler of panics runs.
@breakpoint() void
  Stops in the debugger, from where the program can go on.
@src() SourceLocation
  The module, file, function, line and column of this call.
@returnAddress() usize
  The address in the caller at which the program goes on once this function returns.
@frameAddress() usize
  The base address of this function's stack frame.
@errorReturnTrace() ?*StackTrace
  The places that the current error was returned through, or null where they are not recorded.

@frame() *@Frame(function)
  A pointer to this function's async frame. Zig 0.14 to 0.17 cannot compile async code.
@Frame(comptime function: anytype) type
  The type of a function's async frame. Zig 0.14 to 0.17 cannot compile async code.
@frameSize(function: anytype) usize
  The bytes that a function's async frame needs. Up to Zig 0.14, which cannot compile async code.
@asyncCall(buffer: []u8, result: anytype, function: anytype, arguments: anytype) anyframe->T
  Starts an async call with its frame in a buffer. Up to Zig 0.14, which cannot compile async code.

@cImport(block: anytype) type
  Translates the C headers that its block includes, and gives their declarations as a struct. Up to Zig 0.16.
@cInclude(comptime header: []const u8) void
  An \`#include\` inside \`@cImport\`. Up to Zig 0.16.
@cDefine(comptime name: []const u8, comptime value: anytype) void
  A \`#define\` inside \`@cImport\`. The value \`{}\` defines the name alone. Up to Zig 0.16.
@cUndef(comptime name: []const u8) void
  An \`#undef\` inside \`@cImport\`. Up to Zig 0.16.
@cVaStart() VaList
  Starts reading the extra arguments of a variadic function, as C's \`va_start\`.
@cVaArg(list: *VaList, comptime T: type) T
  The next extra argument of a variadic function, as C's \`va_arg\`.
@cVaCopy(list: *VaList) VaList
  A second cursor at the same extra argument, as C's \`va_copy\`.
@cVaEnd(list: *VaList) void
  Finishes with a list of extra arguments, as C's \`va_end\`.

@workGroupId(comptime dimension: u32) u32
  On a GPU, which work group this is, along one dimension.
@workGroupSize(comptime dimension: u32) u32
  On a GPU, how many work items a group has, along one dimension.
@workItemId(comptime dimension: u32) u32
  On a GPU, which item of its work group this is, along one dimension.
`;
