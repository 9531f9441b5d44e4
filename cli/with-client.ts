import { homeFolder } from '../store/home.ts';
import type { Store } from '../store/open.ts';
import { CampaignClient } from '../workers/client.ts';
import { findTemporal, openTemporal } from '../workers/temporal/connect.ts';
import { printNotice } from './output.ts';

/** `serverWasUp` is false if the embedded server had to be started, for a moment, in which case no worker is up either. */
export async function withClient(
  store: Store,
  work: (client: CampaignClient, serverWasUp: boolean) => Promise<void>,
): Promise<void> {
  const found = await findTemporal(homeFolder());
  const temporal = found ?? (await openTemporal({ home: homeFolder(), notify: printNotice }));
  try {
    await work(new CampaignClient({ client: temporal.client, store, warn: printNotice }), found !== undefined);
  } finally {
    await temporal.close();
  }
}
