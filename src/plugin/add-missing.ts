export const ADD_REQUESTS = {};

export function addMissingCommand(): never {
  throw new Error("not written yet");
}
