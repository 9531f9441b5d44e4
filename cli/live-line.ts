import { plainText, printNotice } from './output.ts';

/** Progress on standard error: redrawn in place on a terminal, and a new line now and then in a file. */
export interface LiveLine {
  /** A change of `topic` is always shown. */
  show(text: string, topic?: string): void;
  /** Prints a line that stays. */
  notice(text: string): void;
  close(): void;
}

// It is slow to load, and only a terminal needs it.
const logUpdate = process.stderr.isTTY ? await import('log-update') : undefined;
const redrawMs = 100;
const reprintMs = 15_000;

export function liveLine(): LiveLine {
  const redraw = logUpdate?.createLogUpdate(process.stderr, { showCursor: true });
  let shown = { atMs: performance.now(), topic: '' };
  return {
    show(text, topic = '') {
      if (topic === shown.topic && performance.now() - shown.atMs < (redraw ? redrawMs : reprintMs)) return;
      shown = { atMs: performance.now(), topic };
      if (redraw) redraw(plainText(text));
      else printNotice(text);
    },
    notice(text) {
      redraw?.clear();
      printNotice(text);
    },
    close: () => redraw?.clear(),
  };
}
