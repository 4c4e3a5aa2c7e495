/** Fails with `problem` if Node runs out of work while the promise is pending, since nothing can settle it then. */
export async function unlessStuck<T>(promise: PromiseLike<T>, problem: string): Promise<T> {
  let giveUp = (): void => {};
  const stuck = new Promise<never>((_, reject) => {
    giveUp = () => reject(new Error(problem));
  });
  process.once('beforeExit', giveUp);
  try {
    return await Promise.race([promise, stuck]);
  } finally {
    process.off('beforeExit', giveUp);
  }
}
