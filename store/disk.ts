import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { dirname } from 'node:path';

/** With less than this left, a failed write is put down to the disk: SQLite grows its files in steps. */
const leastFreeBytes = 2 ** 20;

/** The path itself, or the nearest folder above it that exists. */
const nearest = (path: string): string => (existsSync(path) ? path : nearest(dirname(path)));

export function isWritable(path: string): boolean {
  try {
    accessSync(nearest(path), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function isDiskFull(path: string): boolean {
  const { bavail, bsize, files, ffree } = statfsSync(nearest(path));
  return bavail * bsize < leastFreeBytes || (files > 0 && ffree === 0);
}

export function diskFullMessage(path: string): string {
  return `The disk that holds ${path} is full. Free some space there; what is stored is safe.`;
}
