/** Many tests wait on Temporal's timers, so two cores have room for a third file. */
export const filesAtOnce = 3;

/** Real-time runs need a quiet host. */
export const needsQuiet = (path) => /\/(real-time|verify)\.test\.ts$/.test(path);
