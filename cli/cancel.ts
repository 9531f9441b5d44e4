import type { Command } from 'commander';
import { steer, steeringCommand } from './steer.ts';

export function register(program: Command): void {
  steeringCommand(program, 'cancel').action((name: string, { json }: { json?: boolean }) =>
    steer('cancel', name, json),
  );
}
