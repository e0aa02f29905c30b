/** Builtins that make types, look into them, and convert enums and errors. */
export const TYPES = `
@as(comptime T: type, value: anytype) T
  Coerces a value to a type, as an assignment would. A cast inside it takes \`T\` as its goal.
@TypeOf(...) type
  The type of an expression, or the one that several agree on. They have no effect at run time.
@This() type
  The struct, union, enum or opaque type that this code is directly in. At the top level, that is the file.
@FieldType(comptime T: type, comptime name: []const u8) type
  The type of a struct's or union's field.
@typeInfo(comptime T: type) Type
  Describes a type as data, in a union with a tag for each kind of type.
@typeName(comptime T: type) *const [len:0]u8
  A type's full name as a string.

@sizeOf(comptime T: type) comptime_int
  The bytes that a value of this type takes in memory, padding included.
@bitSizeOf(comptime T: type) comptime_int
  The bits that this type would take as a field of a packed struct.
@alignOf(comptime T: type) comptime_int
  The number that the address of such a value is a multiple of, unless it is declared otherwise.
@offsetOf(comptime T: type, comptime name: []const u8) comptime_int
  How many bytes into a struct this field starts.
@bitOffsetOf(comptime T: type, comptime name: []const u8) comptime_int
  How many bits into a struct this field starts.

@field(owner: anytype, comptime name: []const u8) anytype
  \`owner.name\`, with the name as a string. It reaches fields and declarations, and can be assigned to.
@hasField(comptime T: type, comptime name: []const u8) bool
  Whether a struct, union or enum has a field of this name. Declarations do not count.
@hasDecl(comptime T: type, comptime name: []const u8) bool
  Whether a container has a \`pub\` declaration of this name. Before Zig 0.17, a private one in this file
  counts too. Fields never do.
@unionInit(comptime U: type, comptime name: []const u8, payload: anytype) U
  A union with one field active, which is named by a string.

@tagName(value: anytype) [:0]const u8
  The name of an enum's tag, or of a tagged union's active field.
@intFromEnum(value: anytype) anytype
  The number behind an enum's tag, or behind a tagged union's active one.
@enumFromInt(int: anytype) anytype
  The tag with this number, in the enum that the context wants. For an exhaustive enum, a number with no tag
  is illegal behaviour.
@backingInt(value: anytype) anytype
  The integer that an enum, a tagged union's tag or a packed struct is stored as. Since Zig 0.17.
@fromBackingInt(int: anytype) anytype
  The enum or packed struct that is stored as this integer. The context gives its type. Since Zig 0.17.
@errorName(err: anyerror) [:0]const u8
  An error's name, without \`error.\` before it.
@errorCast(value: anytype) anytype
  An error or error union with the set that the context wants. An error outside that set is illegal behaviour.
@intFromError(err: anytype) anytype
  An error's number, which may differ from one build to the next.
@errorFromInt(number: anytype) anyerror
  The error that has this number in this build. A number that none has is illegal behaviour.

@Vector(comptime len: u32, comptime E: type) type
  A SIMD vector of booleans, integers, floats or pointers. Operators work on it element by element.
@Type(comptime info: Type) type
  Makes a type from a description like those of \`@typeInfo\`. Up to Zig 0.15; \`@Int\`, \`@Struct\` and their kin
  replace it.
@Int(comptime signedness: Signedness, comptime bits: u16) type
  Makes the integer type with this sign and width. Since Zig 0.16.
@Tuple(comptime types: []const type) type
  Makes the tuple type with these fields. Since Zig 0.16.
@Pointer(comptime size: Size, comptime attributes: Attributes, comptime E: type, comptime sentinel: ?E) type
  Makes a pointer or slice type. Since Zig 0.16.
@Fn(comptime params: []const type, comptime param_attributes: anytype, comptime Result: type, comptime attributes: Attributes) type
  Makes a function type. \`param_attributes\` points to an array with an entry for each parameter. Since Zig 0.16.
@Struct(comptime layout: ContainerLayout, comptime Backing: ?type, comptime names: []const []const u8, comptime types: *const [names.len]type, comptime attributes: anytype) type
  Makes a struct type. \`attributes\` points to an array with each field's default, alignment and so on. Since
  Zig 0.16.
@Union(comptime layout: ContainerLayout, comptime Tag: ?type, comptime names: []const []const u8, comptime types: *const [names.len]type, comptime attributes: anytype) type
  Makes a union type. \`attributes\` points to an array with each field's alignment. Since Zig 0.16.
@Enum(comptime Int: type, comptime mode: Mode, comptime names: []const []const u8, comptime values: *const [names.len]Int) type
  Makes an enum type, \`.exhaustive\` or \`.nonexhaustive\`, from its tags' names and numbers. Since Zig 0.16.
@EnumLiteral() type
  The type of a bare \`.tag\` that belongs to no enum yet. Since Zig 0.16.
@SpirvType(comptime options: Type.Spirv) type
  Makes a type that only SPIR-V has: a sampler, an image or an array of run-time length. Since Zig 0.17.
`;
