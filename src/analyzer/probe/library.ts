/** The name by which probes import the library. */
export const LIBRARY_NAME = "zigtidy-probe";

/**
 * The Zig side of a probe, which `answer.ts` reads. It is a module of its own, so that its names cannot
 * clash with the user's. It asks the compiler what it has, and never for its version.
 *
 * An expression comes as the type of `.{expression}`, which holds its value exactly if comptime knows it.
 * An error ends a report, so what fails most often comes last.
 */
export const LIBRARY = `
const builtin = @import("builtin");
const has_field_lists = @hasField(@TypeOf(@typeInfo(struct {}).@"struct"), "field_names");

pub fn start() void {
    const target = builtin.target;
    @compileLog("zigtidy target", @tagName(target.cpu.arch), @tagName(target.os.tag), @tagName(target.abi));
}

/// A runtime value of a type.
pub fn any(comptime T: type) T {
    @trap();
}

/// The type that an expression is, or else the type that it has.
pub fn Of(comptime Box: type) type {
    const T = Field(Box, 0);
    return if (T == type) @as(Box, undefined)[0] else T;
}

/// What member access looks into.
pub fn Pointee(comptime T: type) type {
    return if (@typeInfo(T) == .pointer and @typeInfo(T).pointer.size == .one) @typeInfo(T).pointer.child else T;
}

/// What a literal makes where a type is wanted.
pub fn Unwrapped(comptime T: type) type {
    return switch (@typeInfo(T)) {
        .optional => |info| Unwrapped(info.child),
        .error_union => |info| Unwrapped(info.payload),
        .pointer => |info| if (info.size == .one) Unwrapped(info.child) else T,
        else => T,
    };
}

pub fn Item(comptime T: type, comptime index: usize) type {
    return switch (@typeInfo(T)) {
        inline .array, .vector, .pointer => |info| info.child,
        else => Field(T, index),
    };
}

pub fn Parameter(comptime F: type, comptime from_end: usize) type {
    const info = @typeInfo(Pointee(F)).@"fn";
    const Given = if (@hasField(@TypeOf(info), "params"))
        info.params[info.params.len - from_end].type
    else
        info.param_types[info.param_types.len - from_end];
    return Given orelse @compileError("it depends on a generic parameter");
}

pub fn isContainer(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .@"struct", .@"union", .@"enum", .@"opaque" => true,
        else => false,
    };
}

/// What a function returns, if every call of it gives a runtime value of that type.
pub fn runtimeResult(comptime F: type) ?type {
    if (@typeInfo(F) != .@"fn") return null;
    const info = @typeInfo(F).@"fn";
    const convention = if (@hasField(@TypeOf(info), "attrs")) info.attrs.@"callconv" else info.calling_convention;
    const R = info.return_type orelse return null;
    return if (convention == .@"inline" or R == noreturn or isComptimeOnly(R)) null else R;
}

pub fn value(comptime Box: type) void {
    if (!isComptime(Box, 0) or Field(Box, 0) == type) return;
    @compileLog("zigtidy value", @as(Box, undefined)[0]);
    @compileLog("zigtidy value type", Field(Box, 0));
}

pub fn report(comptime Box: type, comptime is_owner: bool, comptime wants_errors: bool) void {
    @setEvalBranchQuota(1_000_000);
    const T = if (is_owner) Pointee(Of(Box)) else Of(Box);
    @compileLog("zigtidy type", @tagName(@typeInfo(T)), @as(comptime_int, @intFromBool(Field(Box, 0) == type)), T);
    members(T);
    layout(T);
    if (wants_errors) errors(T);
}

fn members(comptime T: type) void {
    switch (@typeInfo(T)) {
        .@"struct", .@"union" => for (0..count(T)) |i| @compileLog("zigtidy member", name(T, i), Field(T, i)),
        .@"enum" => |info| for (0..count(T)) |i| {
            @compileLog("zigtidy tag", name(T, i), if (has_field_lists) info.field_values[i] else info.fields[i].value);
        },
        else => {},
    }
}

fn layout(comptime T: type) void {
    switch (@typeInfo(T)) {
        .@"opaque", .@"fn", .noreturn => return,
        else => if (isComptimeOnly(T)) return @compileLog("zigtidy comptime"),
    }
    switch (@typeInfo(T)) {
        inline .@"struct", .@"union" => |info, kind| {
            const is_packed = info.layout == .@"packed";
            if (is_packed) @compileLog("zigtidy bits", @bitSizeOf(T));
            for (0..count(T)) |i| {
                if (kind == .@"struct" and isComptime(T, i)) continue;
                const size = if (is_packed) @bitSizeOf(Field(T, i)) else @sizeOf(Field(T, i));
                if (kind == .@"union") {
                    @compileLog("zigtidy field", name(T, i), size);
                } else {
                    const offset = if (is_packed) @bitOffsetOf(T, name(T, i)) else @offsetOf(T, name(T, i));
                    @compileLog("zigtidy field", name(T, i), size, offset);
                }
            }
        },
        else => {},
    }
    @compileLog("zigtidy size", @sizeOf(T), @alignOf(T));
}

fn errors(comptime T: type) void {
    switch (@typeInfo(T)) {
        .@"fn" => |info| errors(@typeInfo(info.return_type.?).error_union.error_set),
        .error_set => |info| {
            const all = (if (@typeInfo(@TypeOf(info)) == .optional) info else info.error_names) orelse
                return @compileLog("zigtidy anyerror");
            for (all) |one| @compileLog("zigtidy error", if (@TypeOf(one) == [:0]const u8) one else one.name);
            @compileLog("zigtidy errors");
        },
        else => {},
    }
}

fn isComptimeOnly(comptime T: type) bool {
    return switch (@typeInfo(T)) {
        .type, .comptime_int, .comptime_float, .enum_literal, .null, .undefined => true,
        else => @typeInfo(fn (T) void).@"fn".is_generic,
    };
}

fn count(comptime T: type) usize {
    const info = @field(@typeInfo(T), @tagName(@typeInfo(T)));
    return if (has_field_lists) info.field_names.len else info.fields.len;
}

fn name(comptime T: type, comptime i: usize) [:0]const u8 {
    const info = @field(@typeInfo(T), @tagName(@typeInfo(T)));
    return if (has_field_lists) info.field_names[i] else info.fields[i].name;
}

fn Field(comptime T: type, comptime i: usize) type {
    const info = @field(@typeInfo(T), @tagName(@typeInfo(T)));
    return if (has_field_lists) info.field_types[i] else info.fields[i].type;
}

fn isComptime(comptime T: type, comptime i: usize) bool {
    const info = @typeInfo(T).@"struct";
    return if (has_field_lists) info.field_attrs[i].@"comptime" else info.fields[i].is_comptime;
}
`;
