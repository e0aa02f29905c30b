export const MOVE_REQUESTS = {};

export function moveFileCommand(): never {
  throw new Error("not written yet");
}
