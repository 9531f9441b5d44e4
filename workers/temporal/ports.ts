import { randomInt } from 'node:crypto';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Ports {
  port: number;
  uiPort: number;
}

// Below the kernel's range for outgoing connections, one of which could take the port while the server is down.
const portRange = [20_000, 32_000] as const;
const releaseWaitMs = 200;

/** The last ports where they are still free, so that clients reconnect and bookmarks of the UI keep working. */
export async function choosePorts(last: Ports | undefined): Promise<Ports> {
  const port = await reuseOrPick(last?.port, last?.uiPort);
  return { port, uiPort: await reuseOrPick(last?.uiPort, port) };
}

async function reuseOrPick(last: number | undefined, reserved: number | undefined): Promise<number> {
  if (last !== undefined) {
    // A server that was killed just now may not have let go of its port yet.
    if ((await isFree(last)) || (await sleep(releaseWaitMs).then(() => isFree(last)))) return last;
  }
  for (;;) {
    const port = randomInt(...portRange);
    if (port !== reserved && (await isFree(port))) return port;
  }
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.once('error', (error: NodeJS.ErrnoException) =>
      error.code === 'EADDRINUSE' ? resolve(false) : reject(error),
    );
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}
