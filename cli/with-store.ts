import { UserError } from '../campaign/user-error.ts';
import { homeFolder } from '../store/home.ts';
import { type Access, openStore, type Store, storeExists, storeLocation } from '../store/open.ts';

export async function withStore<Result>(
  work: (store: Store) => Promise<Result>,
  access: Access = 'write',
): Promise<Result> {
  const store = await openStore(storeLocation(), access);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** For commands about earlier campaigns, which should not leave an empty store behind in the wrong folder. */
export function withExistingStore<Result>(access: Access, work: (store: Store) => Promise<Result>): Promise<Result> {
  if (storeExists()) return withStore(work, access);
  throw new UserError(
    `There are no campaigns in ${homeFolder()}. \`ccforge run\` starts one, and CCFORGE_HOME names another home.`,
  );
}
