//! Try :w to organize, K to hover, zc to fold, + and - to select.

const Parcel = parcel.Parcel;
const parcel = @import("parcel.zig");
const print = std.debug.print;
const builtin = @import("builtin");
const std = @import("std");

pub fn main() !void {
    const gpa = std.heap.page_allocator;
    var shelf: std.ArrayList(Parcel) = .empty;
    defer shelf.deinit(gpa);

    try shelf.append(gpa, .{ .id = 0x2a, .weight = 30_000 });
    for (shelf.items) |item| {
        if (item.isHeavy()) {
            print("parcel {d} is heavy\n", .{item.id});
        } else {
            print("parcel {d} is light\n", .{item.id});
        }
    }
}
