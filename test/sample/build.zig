const std = @import("std");

pub fn build(b: *std.Build) void {
    const target = b.standardTargetOptions(.{});
    const units = b.addModule("units", .{ .root_source_file = b.path("src/units.zig") });
    b.installArtifact(b.addExecutable(.{
        .name = "depot",
        .root_module = b.createModule(.{
            .root_source_file = b.path("src/main.zig"),
            .target = target,
            .imports = &.{.{ .name = "units", .module = units }},
        }),
    }));
}
