/** The browser's storage, which may be full or forbidden. */

/** Even naming a store throws where the browser forbids it. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
