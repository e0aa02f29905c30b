import { project } from "./project";
import { file, lines, pkg } from "./text";
import { zigtidy } from "./toolchain";

export const MESSY = lines(file("b"), file("a"), pkg("std"));
export const TIDY = lines(pkg("std"), "", file("a"), file("b"));
export const BROKEN = lines(file("b"), 'const a = @import("a.zig")');

/** A project, and a way to run `zigtidy organize` in it. */
export function inProject(files) {
  const folder = project(files);
  return { ...folder, run: (...args) => zigtidy(["organize", ...args], { cwd: folder.root }) };
}
